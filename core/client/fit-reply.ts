import {
  MAX_REPLY_BODY_LENGTH,
  MAX_REPLY_ERROR_LENGTH,
  MAX_REPLY_HEADERS,
  MAX_REPLY_HEADERS_LENGTH,
  MAX_REPLY_TARGET_LENGTH,
} from "../wire/limits.ts";
import type { NewReply } from "../wire/reply.ts";

/** Never between the halves of a surrogate pair. */
function cut(text: string, length: number): string {
  return text.length > length ? text.slice(0, length).replace(/\p{Cs}$/u, "") : text;
}

/** Cuts the texts to the server's limits, and leaves out each header that there is no room for. */
export function fitReply(reply: NewReply): NewReply {
  let room = MAX_REPLY_HEADERS_LENGTH;
  const headers = Object.entries(reply.headers).filter(([name, value]) => {
    const fits = name.length + value.length <= room;
    if (fits) room -= name.length + value.length;
    return fits;
  });
  return {
    target: cut(reply.target, MAX_REPLY_TARGET_LENGTH),
    status: reply.status,
    error: reply.error && cut(reply.error, MAX_REPLY_ERROR_LENGTH),
    duration_ms: reply.duration_ms,
    headers: Object.fromEntries(headers.slice(0, MAX_REPLY_HEADERS)),
    body: cut(reply.body, MAX_REPLY_BODY_LENGTH),
    body_truncated: reply.body_truncated || reply.body.length > MAX_REPLY_BODY_LENGTH,
  };
}
