import { Buffer } from "node:buffer";
import { Refusal } from "./refusal.ts";

async function* partsOf(body: ReadableStream<Uint8Array> | null): AsyncGenerator<Uint8Array> {
  try {
    // What is left of a refused body is drained later, so it must not be cancelled here.
    if (body) yield* body.values({ preventCancel: true });
  } catch {
    throw new Refusal(400, "body_incomplete", "The connection ended before the whole body had arrived.");
  }
}

/** A request's body in pieces of `pieceBytes`. The last is always shorter, so it may be empty. */
export async function* readPieces(request: Request, maxBytes: number, pieceBytes: number): AsyncGenerator<Uint8Array> {
  const tooLarge = () => new Refusal(413, "body_too_large", `The body is larger than the limit of ${maxBytes} bytes.`);
  if (Number(request.headers.get("content-length")) > maxBytes) throw tooLarge();

  let held: Uint8Array[] = [];
  let size = 0;
  for await (let part of partsOf(request.body)) {
    if (size + part.length > maxBytes) throw tooLarge();
    for (let room = pieceBytes - (size % pieceBytes); part.length >= room; room = pieceBytes) {
      yield Buffer.concat([...held, part.subarray(0, room)]);
      held = [];
      size += room;
      part = part.subarray(room);
    }
    held.push(part);
    size += part.length;
  }
  yield Buffer.concat(held);
}
