import { expect, test } from "vitest";
import { hexRows } from "../../../core/view/hex.ts";
import { doJob } from "../../../core/view/jobs.ts";
import { presentBody } from "../../../core/view/presentation.ts";
import { all, content, unpaged } from "./content.ts";

const drawn = (listing) => unpaged(listing.lines).map(({ depth, text }) => "  ".repeat(depth) + text);

test("JSON is indented with its digits and key order untouched", () => {
  const { pretty, raw } = presentBody(content('{"2":1.50,"1":[12345678901234567890]}'));
  expect(drawn(pretty)).toEqual(["{", '  "2": 1.50,', '  "1": [', "    12345678901234567890", "  ]", "}"]);
  expect(drawn(raw)).toEqual(['{"2":1.50,"1":[12345678901234567890]}']);
});

test("XML is indented", () => {
  expect(drawn(presentBody(content("<a><b>1</b></a>", "text/xml")).pretty)).toEqual(["<a>", "  <b>1</b>", "</a>"]);
});

test("a form is pairs, multipart is parts, and binary has no text", () => {
  expect(unpaged(presentBody(content("a=1&a=%C3%A9", "application/x-www-form-urlencoded")).fields).flat()).toEqual([
    "a",
    "1",
    "a",
    "é",
  ]);
  const multipart = '--b\r\nContent-Disposition: form-data; name="a"\r\n\r\n1\r\n--b--\r\n';
  expect(presentBody(content(multipart, "multipart/form-data; boundary=b")).parts).toMatchObject([{ name: "a" }]);
  expect(presentBody(content(Uint8Array.of(0, 255), "image/png"))).toEqual({ kind: "binary", error: null });
});

test("a long line is drawn in pieces that share one number and split no character", () => {
  const line = `x${"😀".repeat(2500)}`;
  const pieces = unpaged(presentBody(content(`${line}\n\nend`, "text/plain")).raw.lines);
  expect(pieces.map(({ number }) => number)).toEqual([1, undefined, undefined, 2, 3]);
  expect(pieces.map(({ text }) => text).join("")).toBe(`${line}end`);
  expect(pieces.every(({ text }) => text.isWellFormed())).toBe(true);
});

test("a listing stops at its limit and says so", () => {
  const listing = (text) => presentBody(content(text, "text/plain"), 2).raw;
  expect(listing("a\nb")).toMatchObject({ truncated: false, lines: { length: 2 } });
  expect(listing("a\nb\nc")).toMatchObject({ truncated: true, lines: { length: 2 } });
});

test("bytes are shown as offset, hex and printable text", () => {
  const rows = hexRows(Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0a), 4);
  expect(all(rows)).toEqual([
    { offset: "00000000", hex: "89 50 4e 47", text: "·PNG" },
    { offset: "00000004", hex: "0a         ", text: "·" },
  ]);
  expect(rows.at(0)).toBe(rows.at(0));
  expect(rows.at(2)).toBeUndefined();
});

test("a job answers with its result, or with why it failed", async () => {
  expect(await doJob({ name: "presentBody", input: [content("1")] })).toMatchObject({ result: { kind: "json" } });
  expect(await doJob({ name: "presentBody", input: [] })).toEqual({ error: expect.stringContaining("TypeError") });
});
