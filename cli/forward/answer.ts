import { brotliDecompressSync, constants, unzipSync } from "node:zlib";
import type { Dispatcher } from "undici";
import { decodeUtf8 } from "../../core/body/charsets.ts";
import { MAX_LIVE_RESPONSE_BYTES, MAX_REPLY_BODY_LENGTH } from "../../core/wire/limits.ts";

/** What the app replied, with `Content-Encoding` undone. */
export interface Answer {
  status: number;
  headers: Record<string, string>;
  /** The start of the body, as text. */
  body: string;
  isCut: boolean;
  /** Missing unless all of it was read. */
  whole?: Uint8Array;
}

/** The status is the answer. A body that is longer than `maxBytes`, endless or cut off changes nothing. */
export async function readAnswer(
  { statusCode, headers, body }: Dispatcher.ResponseData,
  maxBytes: number,
): Promise<Answer> {
  const pieces: Buffer[] = [];
  let [size, isCut] = [0, false];
  try {
    for await (const piece of body) {
      pieces.push(piece);
      size += piece.length;
      isCut = size > maxBytes;
      if (isCut) break;
    }
  } catch {
    isCut = true;
  }
  const sent = Buffer.concat(pieces);
  const expanded = expand(sent, String(headers["content-encoding"] ?? "identity"));
  const text = (expanded ?? sent).toString();
  return {
    status: statusCode,
    headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, headerText(value)])),
    body: text.slice(0, MAX_REPLY_BODY_LENGTH),
    isCut: isCut || text.length > MAX_REPLY_BODY_LENGTH,
    whole: isCut ? undefined : expanded,
  };
}

/** undici gives a character for each byte, and the server writes a header's value as UTF-8. */
function headerText(value: string | string[] | undefined): string {
  const latin1 = [value].flat().join(", ");
  return decodeUtf8(Buffer.from(latin1, "latin1")) ?? latin1;
}

/** The sender's Accept-Encoding is passed on, so the app may well compress its reply. */
function expand(bytes: Buffer, encoding: string): Buffer | undefined {
  const maxOutputLength = MAX_LIVE_RESPONSE_BYTES;
  if (encoding === "identity" || bytes.length === 0) return bytes;
  try {
    if (encoding === "br")
      return brotliDecompressSync(bytes, { maxOutputLength, finishFlush: constants.BROTLI_OPERATION_FLUSH });
    return unzipSync(bytes, { maxOutputLength, finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return undefined;
  }
}
