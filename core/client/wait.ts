import { stringifyJson } from "../json/stringify.ts";
import type { CapturedRequest } from "../wire/request.ts";
import type { Connection } from "./call.ts";
import { endpointClient } from "./client.ts";
import { follow, followable } from "./follow.ts";

export interface WaitOptions {
  filter?: object | string;
  /** The `seq` to look after. Without it, only a request that arrives once the wait has reached the server counts. */
  after?: number;
  timeoutMs?: number;
  heartbeatMs?: number;
  /** From this call on, no request can be missed. */
  onListening?(): void;
}

export const DEFAULT_WAIT_MS = 30_000;

/** The first request that passes the filter. Rejects with a `TimeoutError` if none comes in time. */
export async function waitForRequest(
  connection: Connection,
  slug: string,
  options: WaitOptions = {},
): Promise<CapturedRequest> {
  const { timeoutMs = DEFAULT_WAIT_MS, heartbeatMs } = options;
  const filter = typeof options.filter === "object" ? stringifyJson(options.filter) : options.filter;
  const deadline = new AbortController();
  const timeout = new DOMException(`No matching request arrived within ${timeoutMs / 1000} s.`, "TimeoutError");
  const timer = setTimeout(() => deadline.abort(timeout), timeoutMs);
  const signal = AbortSignal.any([deadline.signal, connection.signal ?? deadline.signal]);
  try {
    const client = endpointClient({ ...connection, signal }, slug);
    // Asking with the filter refuses a broken one now, and not when the first request comes.
    const [endpoint] = await Promise.all([client.get().then(followable), client.listSummaries({ filter, before: 1 })]);
    const after = options.after ?? endpoint.last_seq;
    options.onListening?.();
    for await (const step of follow({ ...connection, signal }, slug, { filter, after, heartbeatMs })) {
      if (step.type === "request") return step.request;
    }
    throw signal.reason;
  } catch (error) {
    throw signal.aborted ? signal.reason : error;
  } finally {
    clearTimeout(timer);
  }
}
