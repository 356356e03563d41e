import { ApiError } from "../../core/client/api-error.ts";
import type { EndpointClient } from "../../core/client/client.ts";
import { warn } from "../terminal.ts";
import type { Answer } from "./answer.ts";

/** Hands the app's reply to the sender, if it is still waiting. Otherwise it has had the endpoint's own response. */
export async function respond(client: EndpointClient, seq: number, { status, headers, whole }: Answer): Promise<void> {
  const sayWhyNot = (reason: string) => warn(`The sender of #${seq} does not get the app's reply. ${reason}`);
  if (!whole) return sayWhyNot("It is over 1 MiB, broken off, or compressed in a way that cannot be undone.");
  const { "content-encoding": _, "set-cookie": __, ...kept } = headers;
  try {
    await client.respond(seq, { status, headers: kept, body: whole });
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    sayWhyNot(error.code === "nobody_waiting" ? "It was no longer waiting." : error.message);
  }
}
