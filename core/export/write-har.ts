import { version } from "../../package.json";
import { toBase64 } from "../body/base64.ts";
import { fieldPairs } from "../body/fields.ts";
import type { CapturedRequest, Fields } from "../wire/request.ts";

const UTF8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const HTTP_VERSION = "HTTP/1.1";

/** What a URI may not hold, which a sender's request line can. */
const NOT_IN_URI = /[^\w\-.~!$&'()*+,;=:@/?%]|%(?![\da-fA-F]{2})/gu;

function pairsOf(fields: Fields): { name: string; value: string }[] {
  return fieldPairs(fields).map(([name, value]) => ({ name, value }));
}

/** HAR gives a request's body no `encoding`, and its own additions must start with an underscore. */
function contentOf(bytes: Uint8Array): { text: string; _encoding?: "base64" } {
  try {
    const text = UTF8.decode(bytes);
    if (!/[^\t\n\r -\uffff]/.test(text)) return { text };
  } catch {
    // It is not UTF-8.
  }
  return { text: toBase64(bytes), _encoding: "base64" };
}

function entryOf(request: CapturedRequest, bytes: Uint8Array, hookUrl: string): object {
  const { path, query, headers, ip, reply, rejected } = request;
  const target = `${path || "/"}${query && `?${query}`}`.replace(NOT_IN_URI, encodeURIComponent);
  const common = { httpVersion: HTTP_VERSION, cookies: [], headersSize: -1 };
  return {
    startedDateTime: request.received_at,
    time: 0,
    request: {
      method: request.method,
      url: hookUrl.slice(0, -1) + target,
      ...common,
      headers: pairsOf(headers),
      queryString: pairsOf(request.query_params),
      postData: bytes.length > 0 ? { mimeType: headers["content-type"] ?? "", ...contentOf(bytes) } : undefined,
      bodySize: bytes.length,
    },
    response: {
      status: request.response_status,
      statusText: "",
      ...common,
      headers: [],
      content: { size: 0, mimeType: "" },
      redirectURL: "",
      bodySize: -1,
    },
    cache: {},
    timings: { send: 0, wait: 0, receive: 0 },
    _hookdiff: { id: request.original_id ?? request.id, path, query, ip, reply, rejected },
  };
}

/** HAR 1.2, an entry to a line. */
export async function* writeHar(
  requests: AsyncIterable<[CapturedRequest, Uint8Array]>,
  hookUrl: string,
): AsyncGenerator<string> {
  yield `{"log":{"version":"1.2","creator":${JSON.stringify({ name: "hookdiff", version })},"entries":[`;
  let separator = "\n";
  for await (const [request, bytes] of requests) {
    yield separator + JSON.stringify(entryOf(request, bytes, hookUrl));
    separator = ",\n";
  }
  yield "\n]}}\n";
}
