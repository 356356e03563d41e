import { createCipheriv, createHash } from "node:crypto";
import { brotliCompressSync, gzipSync, zstdCompressSync } from "node:zlib";

const MIB = 1024 * 1024;
const JSON_TYPE = { "content-type": "application/json" };

/** Text that a careless store would alter. */
const AWKWARD = ["café ☕ 𝄞", "\\u0000", "\\ud800", "'; --", '\\"\\\\', "null", "1e400", "[1]", "\u2028"];

export const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** Bytes that depend on the mark alone. */
const noise = (mark, length) =>
  createCipheriv("aes-256-ctr", Buffer.from(digest(mark), "hex"), Buffer.alloc(16)).update(Buffer.alloc(length));

function json(mark, random, padding) {
  const awkward = AWKWARD[random(AWKWARD.length)];
  const type = random(4) === 0 ? awkward : `order.${random(5)}`;
  const data = `{"id":"${awkward}","total":12345678901234567890.10,"k${random(20)}":"${"x".repeat(padding)}"}`;
  return Buffer.from(`{"type":"${type}","mark":"${mark}","data":${data}}`);
}

const compressed = (encoding, compress) => (mark, random) => ({
  headers: { ...JSON_TYPE, "content-encoding": encoding },
  body: compress(json(mark, random, random(20_000))),
});

/** Each kind, after how many in a thousand are of it. */
const KINDS = [
  [700, (mark, random) => ({ headers: JSON_TYPE, body: json(mark, random, random(8000)) })],
  [30, compressed("gzip", gzipSync)],
  [10, compressed("br", brotliCompressSync)],
  [10, compressed("zstd", zstdCompressSync)],
  [10, compressed("gzip", (bytes) => gzipSync(bytes).subarray(0, 40))],
  [110, (mark, random) => ({ body: noise(mark, random(3000)) })],
  [50, (mark) => ({ headers: { "content-type": "text/plain" }, body: Buffer.from(`\ufeff${mark}\0\r\n`) })],
  [50, () => ({ body: Buffer.alloc(0) })],
  [15, (mark, random) => ({ headers: JSON_TYPE, body: json(mark, random, 60_000 + random(200_000)) })],
  [7, (mark, random) => ({ body: noise(mark, MIB - 2 + random(4)) })],
  [8, (mark, random) => ({ body: noise(mark, MIB + random(2 * MIB)) })],
];

export function drawBody(mark, random) {
  let place = random(1000);
  for (const [share, make] of KINDS) {
    place -= share;
    if (place < 0) return make(mark, random);
  }
}

/** Its first half is enough to be stored as a chunk. */
export const largeBody = (mark) => ({ body: noise(mark, 3 * MIB) });
