import { Readable } from "node:stream";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readAll } from "../../support/export.ts";

const HEADER = '{"format":"hookdiff","version":1}';
const lineOf = (changes) => JSON.stringify({ id: "a", path: "/é", body_size: 2, body_base64: "aGk=", ...changes });
const end = (count) => `{"end":true,"count":${count}}`;
const LINES = `${HEADER}\n${lineOf()}\n${end(1)}\n`;

const entryOf = (request, rest) => ({
  startedDateTime: "2026-03-04T07:06:07.123456+02:00",
  request: { method: "POST", url: "https://shop.example/", headers: [], ...request },
  ...rest,
});
const harOf = (...entries) => JSON.stringify({ log: { pages: [{ entries: ["]"] }], entries } }, null, 1);
const pairs = (...flat) => flat.map(([name, value]) => ({ name, value }));
const utf16 = (text) => Buffer.from(text, "utf16le");

describe.each([
  ["JSON Lines", LINES],
  ["HAR", harOf(entryOf({ url: "http://a/é", postData: { text: "hi" } }))],
])("%s", (_, file) => {
  test.each([
    ["a byte-order mark", `\ufeff${file}`],
    ["Windows line ends and empty lines", `\r\n${file.replaceAll("\n", "\r\n\r\n")}`],
    ["no last line break", file.trim()],
    ["UTF-16LE", utf16(`\ufeff${file}`)],
    ["UTF-16BE", utf16(`\ufeff${file}`).swap16()],
    ["UTF-16LE and no mark", utf16(file)],
    ["UTF-16BE and no mark", utf16(file).swap16()],
  ])("with %s reads the same", async (_, content) => {
    for (const size of [1, 3]) {
      expect(await readAll(content, size)).toMatchObject({ sent: [{ path: "/é", body: "hi" }], outcomes: ["added"] });
    }
  });

  test("is refused wherever it is cut off", async () => {
    const bytes = Buffer.from(file.trim());
    for (let length = 0; length < bytes.length; length++) {
      expect((await readAll(bytes.subarray(0, length))).fault, String(length)).toMatch(/^ImportError/);
    }
  });
});

test("exports that were joined are read as one", async () => {
  expect((await readAll(LINES + LINES)).outcomes).toEqual(["added", "added"]);
});

test.each([
  [" \n", "The file is empty."],
  ["seq,id\r\n", "Line 1 starts neither HAR nor"],
  [Buffer.from(LINES, "latin1"), "Line 2 is not valid UTF-8."],
  [LINES.replace(":1", ":2"), "Line 1 names a version of the format other than 1."],
  [`${HEADER}\n\n{no\n`, "Line 3 is not valid JSON."],
  [`${HEADER}\n{"id`, "Line 2, which seems cut off, is not valid JSON."],
  [`${HEADER}\nnull\n`, "Line 2 is not valid: expected object, received null."],
  [`${HEADER}\n${lineOf({ body_base64: null })}\n`, "Line 2: the field body_base64 is not valid"],
  [`${HEADER}\n${lineOf({ body_base64: "?" })}\n`, "Line 2 has a body that is not valid base64."],
  [`${HEADER}\n${lineOf({ body_size: 3 })}\n`, "Line 2 has a body of 2 bytes, but its body_size is 3."],
  [`${HEADER}\n${lineOf()}\n`, "The export is cut off before its last line."],
  [`${HEADER}\n${LINES}`, "The export is cut off before line 2."],
  [`${HEADER}\n${end(1)}\n`, "Line 2 counts 1 requests, but the export holds 0."],
  [LINES + lineOf(), "Line 4 should start an export"],
  ['{"log":{}}', "The file: the field log.entries is not valid"],
  ['{"log":{"entries":[]}} x', "The text around the entries is not valid JSON."],
  ['{"log":{"entries":[\n\n{\n"a"}]}}', "Entry 1 (line 3) is not valid JSON."],
  [`{"log":{"entries":[${JSON.stringify(entryOf())},\n]}}`, "Entry 2 (line 2) is not valid JSON."],
  [harOf(entryOf({ url: "/a" })), "Entry 1 (line 11): the field request.url is not valid"],
  [harOf(entryOf({}, { startedDateTime: "2026-03-04T05:06:07" })), "the field startedDateTime is not valid"],
])("a bad file is refused with its place (%#)", async (content, sentence) => {
  expect((await readAll(content)).fault).toContain(sentence);
});

test("a line with no end is refused before it fills the memory", async () => {
  const part = Buffer.alloc(10_000_000, "x");
  const file = Readable.from([Buffer.from(`${HEADER}\n`), ...Array(60).fill(part)]);
  expect((await readAll(file)).fault).toContain("Line 2 is longer than the limit");
});

describe("a browser's HAR", () => {
  test("has its URL, time and headers put as capture would", async () => {
    const headers = pairs(
      [":authority", "shop.example"],
      [":method", "POST"],
      ["Cookie", "a=1"],
      ["cookie", "b=2"],
      ["X-Tag", "c\nd"],
      ["x-tag", "e"],
    );
    const request = {
      url: "https://shop.example/hooks/a b/%2F?x=%7e?#part",
      headers,
      postData: { mimeType: "text/plain" },
    };
    const { sent } = await readAll(
      harOf(
        entryOf(request, { response: { status: 302 } }),
        entryOf({}, { response: { status: -1 }, startedDateTime: "2026-03-04 00:00:00-0130" }),
      ),
    );
    expect(sent).toMatchObject([
      { received_at: "2026-03-04T05:06:07.123Z", path: "/hooks/a%20b/%2F", query: "x=%7e?", response_status: 302 },
      { received_at: "2026-03-04T01:30:00.000Z", path: "", query: "", response_status: 0 },
    ]);
    const expected = { host: "shop.example", cookie: "a=1; b=2", "x-tag": "c, d, e", "content-type": "text/plain" };
    expect(sent[0].headers).toEqual(expected);
  });

  test.each([
    [{ text: "é" }, 2, "Ã©", "added"],
    [{ text: "/wA=", encoding: "base64" }, 2, "\xff\0", "added"],
    [{ mimeType: "application/x-www-form-urlencoded", params: pairs(["a b", "&"], ["c"]) }, -1, "a+b=%26&c=", "added"],
    [{ mimeType: "multipart/form-data", params: pairs(["file"]) }, 900, "", "incomplete"],
    [undefined, 5, "", "incomplete"],
  ])("with the postData %j of %i bytes has the body %j", async (postData, bodySize, body, outcome) => {
    expect(await readAll(harOf(entryOf({ postData, bodySize })))).toMatchObject({
      sent: [{ body }],
      outcomes: [outcome],
    });
  });

  test("is incomplete where only Content-Length tells of a body", async () => {
    const entry = entryOf({ bodySize: 0, headers: pairs(["Content-Length", "180"]) });
    expect((await readAll(harOf(entry))).outcomes).toEqual(["incomplete"]);
  });

  test("keeps equal entries apart, gives the same ids each time, and skips what is not HTTP", async () => {
    const others = ["data:image/png;base64,AA==", "wss://shop.example/"].map((url) => entryOf({ url }));
    const idsOf = async (...entries) => (await readAll(harOf(...entries))).sent.map(({ id }) => id);
    const ids = await idsOf(entryOf(), entryOf(), entryOf({ postData: { text: "a" } }));
    expect(new Set(ids).size).toBe(3);
    expect(await idsOf(...others, entryOf(), entryOf())).toEqual(ids.slice(0, 2));
    expect((await readAll(harOf(...others))).outcomes).toEqual(["not_http", "not_http"]);
  });

  test("is split into its entries whatever they hold and however it arrives", async () => {
    const text = fc.string({ unit: fc.constantFrom(...'[]{},"\\\na') });
    const property = fc.asyncProperty(fc.array(text), fc.integer({ min: 2, max: 300 }), async (bodies, size) => {
      const entries = bodies.map((body) => entryOf({ postData: { text: body } }, { comment: " ".repeat(2000) }));
      const { sent, fault } = await readAll(harOf(...entries), size);
      expect([sent.map(({ body }) => body), fault]).toEqual([bodies, undefined]);
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });
});
