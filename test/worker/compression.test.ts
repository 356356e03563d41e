import zlib from "node:zlib";
import { describe, expect, it } from "vitest";
import { MIB, newEndpoint, noise, refusal } from "./support/client.ts";

const endpoint = await newEndpoint();
const encoded = (coding) => ({ headers: { "content-type": "application/json", "content-encoding": coding } });
const text = '{"stock":[1,2,3],"note":"héllo"}';
const brotli = (bytes) => zlib.brotliCompressSync(bytes, { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 1 } });
const gzip = (bytes) => zlib.gzipSync(bytes, { level: 1 });

const CODINGS = [
  ["gzip", gzip],
  ["deflate", zlib.deflateSync],
  ["deflate", zlib.deflateRawSync],
  ["br", brotli],
  ["zstd", zlib.zstdCompressSync],
  ["deflate, identity,GZIP", (bytes) => gzip(zlib.deflateSync(bytes))],
];

describe("a compressed body", () => {
  it.each([
    ...CODINGS,
    ["X-Gzip", gzip],
    ["identity", Buffer.from],
    ["gzip", (whole) => Buffer.concat([gzip(whole.slice(0, 9)), gzip(whole.slice(9))])],
    ["zstd", (whole) => Buffer.concat([whole.slice(0, 9), whole.slice(9)].map((part) => zlib.zstdCompressSync(part)))],
  ])("in %s is read, and kept as sent (%#)", async (coding, compress) => {
    const sent = compress(text);
    const request = await endpoint.capture(sent, encoded(coding));
    expect(request).toMatchObject({ body: JSON.parse(text), body_error: null, body_size: sent.length, preview: text });
    expect(await endpoint.bytes(request.seq)).toEqual(sent);
    expect(String(await endpoint.bytes(request.seq, "?decoded=true"))).toBe(text);
  });

  it.each(CODINGS)("in %s that is too large for a row is judged from its start (%#)", async (coding, compress) => {
    const large = Buffer.from(JSON.stringify({ file: noise(1.25 * MIB).toString("base64") }));
    const request = await endpoint.capture(compress(large), encoded(coding));
    expect(request.body_size).toBeGreaterThan(MIB);
    expect(request).toMatchObject({ body_kind: "json", body_error: null, body_omitted: true });
    expect((await endpoint.bytes(request.seq, "?decoded=true")).equals(large)).toBe(true);
  });

  it.each([100_000, 3 * MIB])("that expands to %i bytes is omitted", async (size) => {
    const request = await endpoint.capture(gzip(`["${"x".repeat(size - 4)}"]`), encoded("gzip"));
    expect(request).toMatchObject({ body_kind: "json", body_error: null, body_omitted: true, body_base64: null });
    expect((await endpoint.bytes(request.seq, "?decoded=true")).length).toBe(size);
  });

  it.each([
    ["gzip", ""],
    ["gzip", gzip("")],
    ["gzip, gzip", gzip("")],
  ])("in %s may be empty (%#)", async (coding, sent) => {
    const request = await endpoint.capture(sent, encoded(coding));
    expect(request).toMatchObject({ body_kind: "empty", body_error: null });
    expect(await endpoint.bytes(request.seq, "?decoded=true")).toHaveLength(0);
  });
});

describe("a body that cannot be decompressed", () => {
  const zeros = Buffer.alloc(25 * MIB + 1);

  it.each([
    ...CODINGS.map(([coding, compress]) => [coding, "cut short", compress(text).subarray(0, -5), /not valid/]),
    ["gzip", "of a wrong checksum", gzip(text).fill(0, gzip(text).length - 8), /not valid gzip/],
    ["gzip", "large and of another format", Buffer.alloc(2 * MIB, 7), /not valid gzip/],
    ["gzip, gzip", "broken in its outer layer", gzip(gzip(text)).subarray(0, 20), /not valid gzip/],
    ["compress", "of an unknown coding", gzip(text), /"compress" is not known/],
    ["constructor", "of an unknown coding", gzip(text), /not known/],
    ["gzip,gzip,gzip,gzip", "of too many layers", gzip(gzip(gzip(gzip(text)))), /more than 3/],
    ["gzip", "a bomb", gzip(zeros), /expands to more than 26214400 bytes/],
    ["br", "a bomb", brotli(zeros), /expands to more/],
    ["zstd, gzip", "a bomb", gzip(zlib.zstdCompressSync(zeros)), /expands to more/],
    ["zstd", "in need of a 128 MB window", Buffer.from("28b52ffd008809000078", "hex"), /not valid zstd/],
  ])("in %s, being %s, is kept and says why", async (coding, _, sent, reason) => {
    const request = await endpoint.capture(sent, encoded(coding));
    expect(request.body_error).toMatch(reason);
    expect((await endpoint.bytes(request.seq)).equals(sent)).toBe(true);
    const decoded = endpoint.api(`requests/${request.seq}/body?decoded=true`);
    expect(await refusal(decoded, 422, "body_undecodable")).toMatch(reason);
  });

  it.each(["gzip", "utf-8"])("is still read when it is plain and only labelled %s", async (coding) => {
    const request = await endpoint.capture(text, encoded(coding));
    expect(request).toMatchObject({ body: JSON.parse(text), body_error: expect.stringContaining(coding) });
  });
});
