import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { previewBody } from "../../../core/body/preview.ts";
import { readBody } from "../../../core/body/read-body.ts";
import { raw, utf8 } from "./bytes.ts";

const JSON_TYPE = "application/json";
const FORM = "application/x-www-form-urlencoded";
const UPLOAD = '--b\r\nContent-Disposition: form-data; name="n"\r\n\r\nv\r\n--b--';

test.each([
  ["", JSON_TYPE, "empty"],
  ["false", JSON_TYPE, "json"],
  ['"text"', "Application/Vnd.Api+JSON ; Charset=UTF-8", "json"],
  ["7", "text/x-json", "json"],
  ["7", "application/json, application/json", "json"],
  ["7", undefined, "text"],
  [' \n{"n":1}', undefined, "json"],
  ['{"url":"/?a=b&c=d"}', FORM, "json"],
  ["[1]", "application/octet-stream", "json"],
  ["[warn] disk full", "text/plain", "text"],
  ["a=1&b=", FORM, "form"],
  ["flag", FORM, "form"],
  ["just some words", FORM, "text"],
  ["a[b]=1&c=%20", undefined, "form"],
  ["a=1", "text/plain", "text"],
  ["aGVsbG8=", undefined, "text"],
  ["x = 1", undefined, "text"],
  ["<a/>", "application/soap+xml", "xml"],
  ['\n<?xml version="1.0"?><a b="c"/>', FORM, "xml"],
  ["<größe/>", undefined, "xml"],
  ["<p>hi</p>", "text/html", "text"],
  ["<!DOCTYPE html><html></html>", undefined, "text"],
  ["<a> is a tag", undefined, "text"],
  [UPLOAD, "multipart/form-data; boundary=b", "multipart"],
  [UPLOAD, undefined, "multipart"],
  ["\x1b[31mred\x1b[0m\tand\r\n", undefined, "text"],
  ["\x08\x01\x12\x02hi", "application/x-protobuf", "binary"],
  ["bell\x07", "text/plain", "text"],
  ["nul\0", "text/plain", "binary"],
])("%j declared as %s is %s", (text, type, kind) => {
  expect(readBody(utf8(text), type)).toMatchObject({ kind, error: null });
});

test.each([
  ['{"n":', JSON_TYPE, "text", "The body is not valid JSON. Unexpected end of JSON at line 1, column 6."],
  ['{"n":1}\n{"n":2}', undefined, "text", "not valid JSON. Expected nothing after the value at line 2"],
  ["[".repeat(600), JSON_TYPE, "text", "Nested more than 512 levels deep"],
  ["<a/>", JSON_TYPE, "xml", "not valid JSON"],
  ["<a><b></a>", "text/xml", "text", "not valid XML. Missing end tag for element b at line 1, column 7."],
  ["words", "application/xml", "text", "not valid XML"],
  ['{"n":"\xe9"}', JSON_TYPE, "binary", "The body is not valid UTF-8, and declares no other charset."],
  ['{"n":1}', "multipart/form-data", "json", "cannot be read as multipart: it declares no boundary."],
  ["\xff", "multipart/mixed; boundary=b", "binary", "cannot be read as multipart: its boundary never appears."],
])("%j declared as %s is kept as %s, with the reason", (text, type, kind, error) => {
  expect(readBody(raw(text), type)).toMatchObject({ kind, error: expect.stringContaining(error) });
});

test("bytes that never claimed to be text are binary without complaint", () => {
  expect(readBody(raw("\x89PNG"), "image/png")).toEqual({ kind: "binary", error: null });
});

test("a form's escapes are read in its declared charset", () => {
  expect(readBody(utf8("town=M%E1laga"), `${FORM}; charset=windows-1252`).fields).toEqual({ town: "Málaga" });
});

test("no bytes under any type make it throw", () => {
  const pieces = fc.constantFrom(...'{}[]<>"=&%:,\r\n\0\xff\xfe a1', "--b", "--", "<?xml", "<!", "</a>", "<a>");
  const types = fc.constantFrom(undefined, JSON_TYPE, FORM, "text/xml;charset=utf-16", "multipart/x;boundary=b");
  const property = fc.property(fc.array(pieces, { minLength: 1 }), types, fc.boolean(), (parts, type, partial) => {
    expect(previewBody(readBody(raw(parts.join("")), type, { partial }))).not.toMatch(/\p{Cc}/u);
  });
  fc.assert(property, { seed: 5, numRuns: 1000 });
});

describe("the start of a large body", () => {
  test("is JSON wherever it was cut", () => {
    const bytes = utf8('{"é🎉\\u00e9": [false, -1.5e+10, null], "b": {}}');
    for (let end = 1; end <= bytes.length; end++) {
      const body = readBody(bytes.subarray(0, end), undefined, { partial: true });
      expect(body).toMatchObject({ kind: "json", value: null, error: null });
    }
  });

  test.each([
    ["{not json, by a long way", JSON_TYPE, "text"],
    ["<a><b>cu", "text/xml", "xml"],
    ["words", "text/xml", "text"],
    [UPLOAD.slice(0, -7), undefined, "multipart"],
  ])("%j declared as %s is %s", (text, type, kind) => {
    expect(readBody(utf8(text), type, { partial: true }).kind).toBe(kind);
  });
});

test.each([
  ['{\n  "a": "b  c"\n}', '{"a": "b c"}'],
  ["one\r\n\ttwo\x1b[0m", "one two [0m"],
  ["🎉".repeat(160), "🎉".repeat(160)],
  ["🎉".repeat(161), `${"🎉".repeat(157)}...`],
  ["\0", ""],
  [
    `${UPLOAD.slice(0, -2)}\r\ncontent-disposition: file; filename=f.txt\r\n\r\n\r\n--b\r\n\r\n\r\n--b--`,
    "n, f.txt, part",
  ],
])("a preview is one short line (%#)", (text, preview) => {
  expect(previewBody(readBody(utf8(text), undefined))).toBe(preview);
});
