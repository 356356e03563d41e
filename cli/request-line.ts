import { clip } from "../core/view/marks.ts";
import type { RequestSummary } from "../core/wire/request.ts";

const MAX_PATH_LENGTH = 80;

/** `14:32:05  #12  POST /orders  order.paid`. The query is left out, since it often holds a token. */
export function requestLine({ received_at, seq, method, path, event_type, duplicate_of }: RequestSummary): string {
  const time = new Date(received_at).toTimeString().slice(0, 8);
  const repeats = duplicate_of && `(duplicate of #${duplicate_of})`;
  return [time, `#${seq}`, `${method} ${clip(path || "/", MAX_PATH_LENGTH)}`, event_type, repeats]
    .filter(Boolean)
    .join("  ");
}
