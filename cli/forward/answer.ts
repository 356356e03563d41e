import { brotliDecompressSync, constants, unzipSync } from "node:zlib";
import type { Dispatcher } from "undici";
import { MAX_REPLY_BODY_LENGTH } from "../../core/wire/limits.ts";

/** What the app replied, with the start of its body as text. */
export interface Answer {
  status: number;
  headers: Record<string, string>;
  body: string;
  isCut: boolean;
}

const MAX_EXPANDED_BYTES = 1024 * 1024;

/** The status is the answer. A body that is long, endless or cut off changes nothing. */
export async function readAnswer({ statusCode, headers, body }: Dispatcher.ResponseData): Promise<Answer> {
  const pieces: Buffer[] = [];
  let [size, isCut] = [0, false];
  try {
    for await (const piece of body) {
      pieces.push(piece);
      size += piece.length;
      isCut = size > MAX_REPLY_BODY_LENGTH;
      if (isCut) break;
    }
  } catch {
    isCut = true;
  }
  const text = expand(Buffer.concat(pieces), String(headers["content-encoding"])).toString();
  return {
    status: statusCode,
    headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, [value].flat().join(", ")])),
    body: text.slice(0, MAX_REPLY_BODY_LENGTH),
    isCut: isCut || text.length > MAX_REPLY_BODY_LENGTH,
  };
}

/** The sender's Accept-Encoding is passed on, so the app may well compress its reply. */
function expand(bytes: Buffer, encoding: string): Buffer {
  const maxOutputLength = MAX_EXPANDED_BYTES;
  try {
    if (encoding === "br")
      return brotliDecompressSync(bytes, { maxOutputLength, finishFlush: constants.BROTLI_OPERATION_FLUSH });
    return /gzip|deflate/.test(encoding)
      ? unzipSync(bytes, { maxOutputLength, finishFlush: constants.Z_SYNC_FLUSH })
      : bytes;
  } catch {
    return bytes;
  }
}
