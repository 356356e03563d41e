import { Buffer } from "node:buffer";
import { Refusal } from "./refusal.ts";

/** A stream hands over 4 KiB at a time, at far more cost than one read of a body that is known to be this small. */
const READ_WHOLE_BYTES = 256 * 1024;

function isSmall(headers: Headers): boolean {
  return Number(headers.get("content-length") ?? Number.NaN) <= READ_WHOLE_BYTES && !headers.has("transfer-encoding");
}

export async function* partsOf(request: Request): AsyncGenerator<Uint8Array> {
  try {
    if (isSmall(request.headers)) yield await request.bytes();
    // What is left of a refused body is drained later, so it must not be cancelled here.
    else if (request.body) yield* request.body.values({ preventCancel: true });
  } catch {
    throw new Refusal(400, "body_incomplete", "The connection ended before the whole body had arrived.");
  }
}

export function tooLarge(maxBytes: number): Refusal {
  return new Refusal(413, "body_too_large", `The body is larger than the limit of ${maxBytes} bytes.`);
}

export function readPieces(request: Request, maxBytes: number, pieceBytes: number): AsyncGenerator<Uint8Array> {
  if (Number(request.headers.get("content-length")) > maxBytes) throw tooLarge(maxBytes);
  return inPieces(partsOf(request), maxBytes, pieceBytes);
}

/** The bytes in pieces of `pieceBytes`. The last is always shorter, so it may be empty. */
export async function* inPieces(
  parts: AsyncIterable<Uint8Array> | Uint8Array[],
  maxBytes: number,
  pieceBytes: number,
): AsyncGenerator<Uint8Array> {
  let held: Uint8Array[] = [];
  let size = 0;
  for await (let part of parts) {
    if (size + part.length > maxBytes) throw tooLarge(maxBytes);
    for (let room = pieceBytes - (size % pieceBytes); part.length >= room; room = pieceBytes) {
      yield Buffer.concat([...held, part.subarray(0, room)]);
      held = [];
      size += room;
      part = part.subarray(room);
    }
    held.push(part);
    size += part.length;
  }
  yield held.length === 1 ? (held[0] as Uint8Array) : Buffer.concat(held);
}
