import fc from "fast-check";
import { expect, test } from "vitest";
import { MAX_PARTS, parseMultipart } from "../../../core/body/multipart.ts";
import { readBody } from "../../../core/body/read-body.ts";
import { raw, utf8 } from "./bytes.ts";

const parse = (text) => parseMultipart(utf8(text), "b", false);

test("whatever FormData writes is read back", async () => {
  const property = fc.asyncProperty(fc.uint8Array(), async (bytes) => {
    const form = new FormData();
    form.append("größe", "XL");
    form.append("scan", new File([bytes], "a b.bin", { type: "image/png" }));
    const sent = new Response(form);
    expect(readBody(await sent.bytes(), sent.headers.get("content-type")).parts).toEqual([
      { name: "größe", filename: null, contentType: null, bytes: utf8("XL") },
      { name: "scan", filename: "a b.bin", contentType: "image/png", bytes },
    ]);
  });
  await fc.assert(property, { seed: 7, numRuns: 50 });
});

test.each([
  ["a preamble and an epilogue", "before\r\n--b \t\r\n\r\nv\r\n--b--\r\nafter", "v"],
  ["lines that only begin like the boundary", "--b\r\n\r\n--bb\r\n--b--x\r\n-c\r\n--b--", "--bb\r\n--b--x\r\n-c"],
  ["LF line ends, where a final CR is content", "--b\n\nv\r\n--b--\n", "v\r"],
  ["a part with nothing in it", "--b\r\n--b--", ""],
])("it copes with %s", (_, text, content) => {
  expect(parse(text)).toEqual([{ name: null, filename: null, contentType: null, bytes: raw(content) }]);
});

test.each([
  ['CONTENT-DISPOSITION: form-data;\r\n\tfilename="folded.txt"', "folded.txt"],
  ["Content-Disposition: attachment; filename=plain; filename*=UTF-8''a+b&%C3%A9", "a+b&é"],
  ["Content-Disposition: attachment; filename*=iso-8859-1'fr'%E9", "é"],
  ["Content-Disposition: attachment; filename=plain; filename*=broken", "plain"],
  ['Content-Disposition: form-data; filename="C:\\docs\\a.txt"', "C:\\docs\\a.txt"],
  ['Content-Disposition: form-data; name="a\\"; filename="b\\"', "b\\"],
  ['Content-Disposition: form-data; filename="a \\"b\\""; name="c"', 'a "b"'],
  ['Content-Disposition: form-data; filename="a\u2028b\\\u2029"', "a\u2028b\\\u2029"],
])("%j names the file %j", (head, filename) => {
  expect(parse(`--b\r\n${head}\r\n\r\nv\r\n--b--`)[0].filename).toBe(filename);
});

test("a line separator in a name starts no header", () => {
  const [part] = parse('--b\r\nContent-Disposition: form-data; name="\u2028content-type: a/b"\r\n\r\nv\r\n--b--');
  expect(part).toMatchObject({ name: "\u2028content-type: a/b", contentType: null });
});

test("the number of parts is bounded", () => {
  const body = (count) => `${"--b\r\n\r\nv\r\n".repeat(count)}--b--`;
  expect(parse(body(MAX_PARTS))).toHaveLength(MAX_PARTS);
  expect(() => parse(body(MAX_PARTS + 1))).toThrow("it has more than 1000 parts");
});

test.each([
  ["its closing boundary is missing", "--b\r\n\r\nv"],
  ["a part's headers are longer than 16 KB", `--b\r\n${"x: y\r\n".repeat(3000)}\r\nv\r\n--b--`],
])("it says when %s", (reason, text) => {
  expect(() => parse(text)).toThrow(reason);
});
