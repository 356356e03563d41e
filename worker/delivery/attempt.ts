import { eq } from "drizzle-orm";
import { database } from "../db/database.ts";
import { type EndpointRow, endpoints, requests } from "../db/schema.ts";
import { endingOf } from "../endpoints/life.ts";
import type { Env } from "../env.ts";
import { Refusal } from "../http/refusal.ts";
import { requireSending } from "../limits/anonymous.ts";
import { logFailure } from "../log.ts";
import type { Parcel } from "./lane.ts";
import { outgoingOf } from "./outgoing.ts";
import { ORPHANED, type Report, Unsendable, unanswered } from "./report.ts";
import { send } from "./send.ts";

function reportOf(error: unknown, now: number): Report {
  if (error instanceof Unsendable) return unanswered("unsendable", error.message, now);
  // A 503 is for the server's keeper to mend, and the delivery can wait for that.
  if (error instanceof Refusal)
    return unanswered(error.status === 503 ? "interrupted" : "unsendable", error.message, now);
  logFailure("attempt", error);
  return unanswered("interrupted", "The server could not read the request.", now);
}

/** Sends a delivery once. It never throws. */
export async function attempt(env: Env, parcel: Parcel): Promise<Report> {
  const { destination, request_id } = parcel;
  try {
    const db = database(env);
    const [found, [row]] = await db.batch([
      db.select().from(endpoints).where(eq(endpoints.id, destination.endpointId)),
      db.select().from(requests).where(eq(requests.id, request_id)),
    ]);
    const endpoint = found[0] as EndpointRow;
    if (!row || endingOf(endpoint, Date.now())) return unanswered("orphaned", ORPHANED, Date.now());
    requireSending(env, endpoint);
    const { url, timeout_seconds } = destination.settings;
    return { ...(await send(await outgoingOf(env, row, parcel), timeout_seconds)), url };
  } catch (error) {
    return reportOf(error, Date.now());
  }
}
