import { codingsOf, decompress } from "../bodies/decompress.ts";
import { storedBytes } from "../bodies/storage.ts";
import type { RequestRow } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { logFailure } from "../log.ts";

export interface Download {
  size: number;
  open(): ReadableStream;
}

/** With a declared length, a download that breaks off cannot pass for a whole one. */
function streamOf(bytes: AsyncIterator<Uint8Array>, size: number): ReadableStream {
  const { readable, writable } = new FixedLengthStream(size);
  const source = new ReadableStream({
    async pull(controller) {
      const { done, value } = await bytes.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  source.pipeTo(writable).catch((error) => logFailure("download", error));
  return readable;
}

/** Throws `Undecodable` here, before a status is sent, at the price of decompressing twice. */
export async function prepareDownload(env: Env, row: RequestRow, decoded: boolean): Promise<Download> {
  const codings = decoded && row.body_size > 0 ? codingsOf(JSON.parse(row.headers)["content-encoding"]) : [];
  const bytes = () => decompress(storedBytes(env, row), codings);
  let size = row.body_size;
  if (codings.length > 0) {
    size = 0;
    for await (const part of bytes()) size += part.length;
  }
  return { size, open: () => streamOf(bytes(), size) };
}
