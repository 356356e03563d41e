import type { Env } from "../env.ts";
import { type StoredBody, storedBytes, unpackBody } from "./storage.ts";

/** A large body is read anew for each use, a chunk at a time. */
export type Content = Uint8Array | { length: number; read(): AsyncGenerator<Uint8Array> };

export function contentOf(env: Env, row: StoredBody): Content {
  return row.body_storage === "chunks" ? { length: row.body_size, read: () => storedBytes(env, row) } : unpackBody(row);
}

/** The runtime has `from`, and its types lack it. */
const Streams = ReadableStream as unknown as { from(parts: AsyncIterable<Uint8Array>): ReadableStream<Uint8Array> };

/** With a declared length, a body that breaks off cannot pass for a whole one. `piped` says how it ended. */
export function streamOf(
  parts: AsyncIterable<Uint8Array>,
  length: number,
  signal?: AbortSignal,
): { readable: ReadableStream; piped: Promise<void> } {
  const { readable, writable } = new FixedLengthStream(length);
  return { readable, piped: Streams.from(parts).pipeTo(writable, { signal }) };
}

/** For an outgoing request. */
export function bodyOf(content: Content, signal: AbortSignal): BodyInit | null {
  if (content instanceof Uint8Array) return content.length > 0 ? content : null;
  // Any other stream is sent without a Content-Length, which some servers refuse.
  const { readable, piped } = streamOf(content.read(), content.length, signal);
  // A failure on either side also fails the fetch, and is reported from there.
  void Promise.allSettled([piped]);
  return readable;
}
