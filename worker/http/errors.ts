import type { ErrorBody } from "../../core/wire/error.ts";
import { isLocal, type RouteContext } from "../env.ts";
import { rootCause } from "../log.ts";
import { Refusal, refusalFor } from "./refusal.ts";

const RETRY_AFTER_SECONDS = 5;

function explain(error: Error, c: RouteContext): Refusal {
  if (!(error instanceof Refusal) && /no such (?:table|column)|has no column named/.test(rootCause(error).message)) {
    const command = `npx wrangler d1 migrations apply DB ${isLocal(c.env) ? "--local" : "--remote"}`;
    return new Refusal(503, "not_migrated", `The database is not migrated. Run \`${command}\`.`);
  }
  return refusalFor("request", error);
}

export function answerError(error: Error, c: RouteContext): Response {
  const { status, code, message, headers } = explain(error, c);
  if (status === 401) c.header("www-authenticate", "Bearer");
  if (status === 503) c.header("retry-after", String(RETRY_AFTER_SECONDS));
  return c.json({ error: message, code } satisfies ErrorBody, status, headers);
}
