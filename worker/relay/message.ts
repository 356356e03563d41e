import { Buffer } from "node:buffer";
import { codingsOf, decompress } from "../bodies/decompress.ts";
import { unpackBody } from "../bodies/storage.ts";
import type { RequestRow } from "../db/schema.ts";
import { receivedJson, type Versions } from "../hub/sockets.ts";
import { requestJson } from "../requests/present.ts";

/** Nothing can be fetched later, so the body is whole, and comes decompressed as well: a browser lacks some codings. */
export async function relayedJson(row: RequestRow): Promise<Versions> {
  let decoded = "";
  if (row.decoded_size !== null) {
    const parts = decompress([unpackBody(row)], codingsOf(JSON.parse(row.headers)["content-encoding"]));
    decoded = `,"decoded_base64":"${Buffer.concat(await Array.fromAsync(parts)).toString("base64")}"`;
  }
  return receivedJson(row, async (shown) => (await requestJson(shown, { isWhole: true })) + decoded);
}
