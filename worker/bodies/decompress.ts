import type { Transform } from "node:stream";
import { promisify } from "node:util";
import zlib from "node:zlib";
import { MAX_BODY_BYTES } from "../../core/wire/limits.ts";
import { listed } from "../http/headers.ts";
import { Refusal } from "../http/refusal.ts";

type Bytes = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

const MAX_CODINGS = 3;
const OPTIONS = { chunkSize: 64 * 1024 };

/** A frame names the window it needs, and by default may ask for all the memory that a Worker has. */
const ZSTD_WINDOW_LOG = 25;

const DECODERS = new Map<string, (firstByte: number) => Transform>([
  ["gzip", () => zlib.createGunzip(OPTIONS)],
  ["x-gzip", () => zlib.createGunzip(OPTIONS)],
  // The standard wraps deflate in a zlib header, which opens with method 8. Many senders leave the wrapper out.
  ["deflate", (first) => ((first & 0x0f) === 8 ? zlib.createInflate(OPTIONS) : zlib.createInflateRaw(OPTIONS))],
  ["br", () => zlib.createBrotliDecompress(OPTIONS)],
  [
    "zstd",
    () => zlib.createZstdDecompress({ ...OPTIONS, params: { [zlib.constants.ZSTD_d_windowLogMax]: ZSTD_WINDOW_LOG } }),
  ],
]);

/** The body is not what its Content-Encoding says, or is beyond the bounds. */
export class Undecodable extends Refusal {
  constructor(message: string) {
    super(422, "body_undecodable", message);
  }
}

/** The codings to undo, outermost first. */
export function codingsOf(contentEncoding = ""): string[] {
  return listed(contentEncoding)
    .filter((coding) => coding !== "identity")
    .reverse();
}

/** Streams, so memory does not grow with the body. Throws `Undecodable`, and passes on what `source` throws. */
export async function* decompress(source: Bytes, codings: string[]): AsyncGenerator<Uint8Array> {
  if (codings.length > MAX_CODINGS) throw new Undecodable(`The body has more than ${MAX_CODINGS} content encodings.`);
  yield* codings.reduce(undo, source);
}

async function* undo(source: Bytes, coding: string): AsyncGenerator<Uint8Array> {
  const createDecoder = DECODERS.get(coding);
  if (!createDecoder) throw new Undecodable(`The content encoding "${coding.slice(0, 40)}" is not known.`);

  const parts = (async function* () {
    yield* source;
  })();
  const first = await parts.next();
  if (first.done) return;
  const decoder = createDecoder(first.value[0] as number);

  // `pipeline` would destroy the decoder when the source fails, and with it the output that is yet to be read.
  let sourceError: unknown;
  feed(decoder, first.value, parts).catch((error) => {
    sourceError = error;
    decoder.push(null);
  });

  let size = 0;
  try {
    for await (const part of decoder) {
      size += part.length;
      if (size > MAX_BODY_BYTES) break;
      yield part;
    }
  } catch (error) {
    throw new Undecodable(`The body is not valid ${coding}: ${(error as Error).message}.`);
  }
  if (size > MAX_BODY_BYTES) throw new Undecodable(`The body expands to more than ${MAX_BODY_BYTES} bytes.`);
  if (sourceError) throw sourceError;
}

async function feed(decoder: Transform, first: Uint8Array, rest: AsyncIterable<Uint8Array>): Promise<void> {
  const write = promisify<Uint8Array, void>(decoder.write.bind(decoder));
  await write(first);
  for await (const part of rest) await write(part);
  decoder.end();
}
