import { streamOf } from "../bodies/content.ts";
import { codingsOf, decompress } from "../bodies/decompress.ts";
import { storedBytes } from "../bodies/storage.ts";
import type { RequestRow } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { logFailure } from "../log.ts";

interface Download {
  size: number;
  open(): ReadableStream;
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
  function open(): ReadableStream {
    const { readable, piped } = streamOf(bytes(), size);
    piped.catch((error) => logFailure("download", error));
    return readable;
  }
  return { size, open };
}
