import { ApiError } from "../../core/client/api-error.ts";
import type { EndpointClient } from "../../core/client/client.ts";
import { warn } from "../terminal.ts";
import type { Attempt } from "./target.ts";

/** Lets the sender have the endpoint's own response now. If this fails, it only has to wait for it. */
export async function release(client: EndpointClient, seq: number): Promise<void> {
  await Promise.allSettled([client.declineToRespond(seq)]);
}

/** Hands the app's reply to the sender, if there is one to give and the sender is still waiting. */
export async function respond(client: EndpointClient, seq: number, attempt: Attempt): Promise<void> {
  const sayWhyNot = (reason: string) => warn(`The sender of #${seq} does not get the app's reply. ${reason}`);
  if (attempt.outcome !== "answered") return release(client, seq);
  const { status, headers, whole } = attempt;
  if (!whole) {
    sayWhyNot("It is over 1 MiB, broken off, or compressed in a way that cannot be undone.");
    return release(client, seq);
  }
  const { "content-encoding": _, "set-cookie": __, ...kept } = headers;
  try {
    await client.respond(seq, { status, headers: kept, body: whole });
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    sayWhyNot(error.code === "nobody_waiting" ? "It was no longer waiting." : error.message);
    if (error.status === 400) await release(client, seq);
  }
}
