import type { ReplayOptions } from "../../core/wire/replay.ts";
import type { CapturedRequest } from "../../core/wire/request.ts";
import { headerText, readHeaderText } from "../ui/header-text.ts";

/** The request as text that can be edited. `body` is missing where it cannot be. */
export interface Editable {
  method: string;
  headers: string;
  body?: string;
}

/** The server sets these afresh. */
const SET_ON_SENDING = ["host", "connection", "content-length", "transfer-encoding", "expect"];

export function editableOf({ method, headers }: CapturedRequest, body: string | undefined): Editable {
  const own = Object.entries(headers).filter(([name]) => !SET_ON_SENDING.includes(name));
  return { method, headers: headerText(Object.fromEntries(own)), body };
}

/** Only what was changed, so that the rest goes out as it was captured: a text box would alter line endings. */
export function changesOf(original: Editable, edited: Editable): Omit<ReplayOptions, "url"> {
  const [before, after] = [readHeaderText(original.headers), readHeaderText(edited.headers)];
  const removed = Object.keys(before).filter((name) => !Object.hasOwn(after, name));
  const changed = Object.entries(after).filter(([name, value]) => value !== before[name]);
  return {
    method: edited.method,
    headers: Object.fromEntries([...removed.map((name) => [name, null]), ...changed]),
    body: edited.body === original.body ? undefined : edited.body,
  };
}
