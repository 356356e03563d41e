import { Buffer } from "node:buffer";
import { type Body, readBody } from "../../core/body/read-body.ts";
import { parseJson } from "../../core/json/parse.ts";
import type { RequestRow } from "../db/schema.ts";
import { codingsOf, decompress, Undecodable } from "./decompress.ts";
import { CHUNK_BYTES, unpackBody } from "./storage.ts";

export interface Inspection {
  body: Body;
  decodedSize: number | null;
  /** Only the start of the body was read. */
  isPartial: boolean;
}

/** Ends the input of a body that goes on, so that the decoder does not take the cut for damage. */
const CUT = new Error("Only the start of the body is at hand.");

function* startOf(bytes: Uint8Array, partial: boolean): Generator<Uint8Array> {
  yield bytes;
  if (partial) throw CUT;
}

/**
 * Reads a body, or with `partial` its start, as its headers declare. Whatever the bytes are, it gives an answer.
 * Without `measure`, decompression stops once there is enough to read, and `decodedSize` may be too low.
 */
export async function inspectBody(
  bytes: Uint8Array,
  headers: Record<string, string>,
  partial: boolean,
  { measure = true } = {},
): Promise<Inspection> {
  const asSent = () => readBody(bytes, headers["content-type"], { partial });
  const codings = codingsOf(headers["content-encoding"]);
  if (codings.length === 0 || bytes.length === 0) return { body: asSent(), decodedSize: null, isPartial: partial };

  const start: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const part of decompress(startOf(bytes, partial), codings)) {
      const isFull = size >= CHUNK_BYTES;
      size += part.length;
      if (!isFull) start.push(part);
      else if (!measure) break;
    }
  } catch (error) {
    // A proxy may have decompressed the body and left the header, so the bytes are still worth reading.
    if (error instanceof Undecodable)
      return { body: { ...asSent(), error: error.message }, decodedSize: null, isPartial: partial };
  }
  const decoded = Buffer.concat(start);
  const isPartial = partial || decoded.length < size;
  const body = readBody(decoded, headers["content-type"], { partial: isPartial });
  return { body, decodedSize: partial ? null : size, isPartial };
}

/** The text of a JSON body that its row holds just as capture read it, so that it need not be judged again. */
export function plainJsonOf({ is_plain, body_kind, body }: RequestRow): string | undefined {
  return is_plain && body_kind === "json" ? body : undefined;
}

/** Reads a stored body: all of it, or the first of its chunks. */
export async function inspectStored(row: RequestRow, firstChunk?: Uint8Array): Promise<Inspection> {
  const text = plainJsonOf(row);
  if (text) {
    const body = { kind: "json", text, value: parseJson(text), error: row.body_error } as const;
    return { body, decodedSize: null, isPartial: false };
  }
  const headers: Record<string, string> = JSON.parse(row.headers);
  const isInChunks = row.body_storage === "chunks";
  // What capture could not decompress is not tried again on every read.
  if (row.decoded_size === null && !isInChunks) delete headers["content-encoding"];
  return inspectBody(firstChunk ?? unpackBody(row), headers, isInChunks, { measure: false });
}
