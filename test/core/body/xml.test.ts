import { expect, test } from "vitest";
import { indentXml, MAX_XML_DEPTH, readXml } from "../../../core/body/xml.ts";

const nested = (depth) => "<a>".repeat(depth) + "</a>".repeat(depth);

test("entities from a DOCTYPE are neither expanded nor fetched", () => {
  const doctype = '<!DOCTYPE a [<!ENTITY x "xx"><!ENTITY y SYSTEM "other.xml">]>';
  expect(readXml(`${doctype}<a>&x;&y;&amp;&#65;</a>`).text).toBe("&x;&y;&A");
});

test("a text of very many CRLF lines is read", () => {
  expect(readXml(`<a>${"x\r\n".repeat(200_000)}</a>`).text === "x\n".repeat(200_000)).toBe(true);
});

test("nesting is bounded", () => {
  expect(readXml(nested(MAX_XML_DEPTH)).name).toBe("a");
  for (const depth of [MAX_XML_DEPTH + 1, 100_000]) {
    expect(() => readXml(nested(depth))).toThrow("Nested more than 200 levels deep");
  }
});

test.each([
  [['<?xml version="1.0"?>', '<a t="1>0">', " <b>text</b>", " <c></c>", " <d/>", " <!-- <e> -->", "</a>"]],
  [["<a>", " <b><![CDATA[</b>]]></b>", " mixed", " <c>", "  text", "  <d/>", " </c>", "</a>"]],
  [['<!DOCTYPE a [<!ENTITY x "<b>">]>', "<a/>"]],
  [['<!DOCTYPE a SYSTEM "></b>">', "<a/>"]],
])("%j is laid out by depth", (lines) => {
  const xml = `${lines.map((line) => line.trim()).join("")}\n`;
  expect(readXml(xml).name).toBe("a");
  expect(indentXml(xml).map(({ depth, text }) => " ".repeat(depth) + text)).toEqual(lines);
});

test("a fault's line and column count the white space before the document", () => {
  expect(() => readXml("\r\n\n  <a></b>")).toThrow("at line 3, column 6");
  expect(() => readXml("\n  <a>\n</b>")).toThrow("at line 3, column 1");
});
