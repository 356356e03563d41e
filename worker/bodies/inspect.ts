import { Buffer } from "node:buffer";
import { type Body, readBody } from "../../core/body/read-body.ts";
import { codingsOf, decompress, Undecodable } from "./decompress.ts";
import { CHUNK_BYTES } from "./storage.ts";

export interface Inspection {
  body: Body;
  decodedSize: number | null;
}

/** Ends the input of a body that goes on, so that the decoder does not take the cut for damage. */
const CUT = new Error("Only the start of the body is at hand.");

function* startOf(bytes: Uint8Array, partial: boolean): Generator<Uint8Array> {
  yield bytes;
  if (partial) throw CUT;
}

/** Reads a body, or with `partial` its start, as its headers declare. Whatever the bytes are, it gives an answer. */
export async function inspectBody(
  bytes: Uint8Array,
  headers: Record<string, string>,
  partial: boolean,
): Promise<Inspection> {
  const asSent = () => readBody(bytes, headers["content-type"], { partial });
  const codings = codingsOf(headers["content-encoding"]);
  if (codings.length === 0 || bytes.length === 0) return { body: asSent(), decodedSize: null };

  const start: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const part of decompress(startOf(bytes, partial), codings)) {
      if (size < CHUNK_BYTES) start.push(part);
      size += part.length;
    }
  } catch (error) {
    // A proxy may have decompressed the body and left the header, so the bytes are still worth reading.
    if (error instanceof Undecodable) return { body: { ...asSent(), error: error.message }, decodedSize: null };
  }
  const decoded = Buffer.concat(start);
  const body = readBody(decoded, headers["content-type"], { partial: partial || decoded.length < size });
  return { body, decodedSize: partial ? null : size };
}
