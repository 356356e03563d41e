import { expect, test } from "vitest";
import { decodeText } from "../../../core/body/decode-text.ts";
import { parseHeaderValue } from "../../../core/body/header-value.ts";
import { raw, utf8 } from "./bytes.ts";

function utf32le(text) {
  return Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);
}

const UNICODE = {
  "utf-8": utf8,
  "utf-16le": (text) => Buffer.from(text, "utf16le"),
  "utf-16be": (text) => Buffer.from(text, "utf16le").swap16(),
  "utf-32le": utf32le,
  "utf-32be": (text) => utf32le(text).swap32(),
};

test.each(Object.entries(UNICODE))("%s is read when marked, declared or evident", (charset, encode) => {
  expect(decodeText(encode("\ufeffé🎉"), "text/plain; charset=latin1")).toEqual({ text: "é🎉", error: null });
  expect(decodeText(encode("é🎉"), `text/plain; charset=${charset}`)).toEqual({ text: "é🎉", error: null });
  expect(decodeText(encode('["é🎉"]'), undefined)).toEqual({ text: '["é🎉"]', error: null });
});

test.each(Object.entries(UNICODE))("a character cut short in %s is a fault only in a whole body", (charset, encode) => {
  const bytes = encode("é🎉").subarray(0, -1);
  const type = `text/plain; charset=${charset}`;
  expect(decodeText(bytes, type, true)).toEqual({ text: "é", error: null });
  expect(decodeText(bytes, type)).toEqual({ text: null, error: `The body is not valid ${charset}.` });
});

test.each([
  ['text/plain;CHARSET="ISO-8859-1"', "caf\xe9", "café"],
  ["text/plain; charset='Latin-1'", "caf\xe9", "café"],
  ["text/plain; charset=windows-1252", "\x80\x93", "€“"],
  ["text/plain; charset=koi8-r", "\xc4\xc1", "да"],
  ["text/plain; charset=cp932", "\x93\xfa\x96{", "日本"],
  ["text/plain; charset=", "caf\xc3\xa9", "café"],
  ["text/xml", "<?xml version='1.0' encoding='ISO-8859-15'?>\xa4", "<?xml version='1.0' encoding='ISO-8859-15'?>€"],
  ["text/xml", '<?xml version="1.0" encoding="utf-16"?><a/>\n', '<?xml version="1.0" encoding="utf-16"?><a/>\n'],
  ["application/json; charset=utf-16", '{"ab":1}', '{"ab":1}'],
])("%s reads %j", (type, bytes, text) => {
  expect(decodeText(raw(bytes), type)).toEqual({ text, error: null });
});

test.each([
  ["klingon", 'The charset "klingon" is not known, so it was read as UTF-8.'],
  ["utf-32", "The body is not valid utf-32, so it was read as UTF-8."],
])("UTF-8 declared as %s is read, with a remark", (charset, error) => {
  expect(decodeText(utf8("text"), `text/plain; charset=${charset}`)).toEqual({ text: "text", error });
});

test("a header's parameters may be quoted, spaced and repeated", () => {
  const { value, parameters } = parseHeaderValue(' Form-Data ; Name = "a;\\"b\\"" ; name=later; size=3 , other');
  expect(value).toBe("form-data");
  expect(Object.fromEntries(parameters)).toEqual({ name: 'a;"b"', size: "3" });
});
