import type { Env } from "../env.ts";
import { type StoredBody, storedBytes, unpackBody } from "./storage.ts";

/** A large body is read anew for each use, a chunk at a time. */
export type Content = Uint8Array | { length: number; read(): AsyncGenerator<Uint8Array> };

export function contentOf(env: Env, row: StoredBody): Content {
  return row.body_storage === "chunks" ? { length: row.body_size, read: () => storedBytes(env, row) } : unpackBody(row);
}

/** The runtime has `from`, and its types lack it. */
const Streams = ReadableStream as unknown as { from(parts: AsyncIterable<Uint8Array>): ReadableStream<Uint8Array> };

/** For an outgoing request. */
export function bodyOf(content: Content, signal: AbortSignal): BodyInit | null {
  if (content instanceof Uint8Array) return content.length > 0 ? content : null;
  // Any other stream is sent without a Content-Length, which some servers refuse.
  const { readable, writable } = new FixedLengthStream(content.length);
  // A failure on either side also fails the fetch, and is reported from there.
  void Promise.allSettled([Streams.from(content.read()).pipeTo(writable, { signal })]);
  return readable;
}
