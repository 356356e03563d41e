import { Buffer, isUtf8 } from "node:buffer";
import type { RequestRow } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { callHub } from "../hub/calls.ts";

/** A shorter body goes in its D1 row, which holds 2 MB. Others go in chunks of this size. Stored data depends on it. */
export const CHUNK_BYTES = 1024 * 1024;

type Packed = Pick<RequestRow, "body_storage" | "body">;
export type StoredBody = Packed & Pick<RequestRow, "id" | "endpoint_id" | "body_size">;

/** D1 moves a BLOB as an array of numbers, so bodies are text. SQLite's text functions stop at a zero byte. */
export function packBody(bytes: Uint8Array): Packed {
  const body_storage = isUtf8(bytes) && !bytes.includes(0) ? "utf8" : "base64";
  return { body_storage, body: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString(body_storage) };
}

export function unpackBody({ body_storage, body }: Packed): Buffer {
  return Buffer.from(body, body_storage === "base64" ? "base64" : "utf8");
}

/** The sender's bytes, one chunk in memory at a time. */
export async function* storedBytes(env: Env, row: StoredBody): AsyncGenerator<Uint8Array> {
  if (row.body_storage !== "chunks") {
    if (row.body_size > 0) yield unpackBody(row);
    return;
  }
  for (let position = 0; position * CHUNK_BYTES < row.body_size; position++) {
    yield new Uint8Array(await callHub(env, row.endpoint_id, (hub) => hub.readChunk(row.id, position)));
  }
}

/** The sender's bytes, in memory once. */
export async function wholeBody(env: Env, row: StoredBody): Promise<Uint8Array> {
  const whole = new Uint8Array(row.body_size);
  let at = 0;
  for await (const chunk of storedBytes(env, row)) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}
