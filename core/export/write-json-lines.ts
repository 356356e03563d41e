import { toBase64 } from "../body/base64.ts";
import { stringifyJson } from "../json/stringify.ts";
import type { CapturedRequest } from "../wire/request.ts";

/** The first line. Adding a field to a request does not change the version. */
export const HEADER = { format: "hookdiff", version: 1 };

/** A header, a line for each request, and a last line whose absence shows that the file was cut off. */
export async function* writeJsonLines(requests: AsyncIterable<[CapturedRequest, Uint8Array]>): AsyncGenerator<string> {
  yield `${JSON.stringify(HEADER)}\n`;
  let count = 0;
  for await (const [{ body_base64, ...request }, bytes] of requests) {
    yield `${stringifyJson({ ...request, body_base64: body_base64 ?? toBase64(bytes) })}\n`;
    count++;
  }
  yield `${JSON.stringify({ end: true, count })}\n`;
}
