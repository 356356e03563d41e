import fc from "fast-check";
import { expect, test } from "vitest";
import { readBody } from "../../../core/body/read-body.ts";
import { holdsText } from "../../../core/filter/search-text.ts";
import { contains } from "../../../core/filter/text.ts";

const envelope = { path: "/a+b/caf%C3%A9", query: "to=x%40y+z", event_type: null, headers: { "x-name": "Value" } };
const part = (head, text) => `--b\r\ncontent-disposition: form-data${head}\r\n\r\n${text}\r\n`;
const multipart = `${part('; name="memo"; filename="Plan.txt"\r\ncontent-type: text/plain', "first")}${part("", '["\\u00fc"]')}--b--`;

test.each([
  ["100%_", "at 100%_off", true],
  ["1%f", "at 100%_off", false],
  ["a.c", "abc", false],
  ["ÄRGER", "ärger", true],
  ["istanbul", "İSTANBUL", true],
  ["ΟΔΟΣ", "οδοσημανση", true],
  ["Zoë 😀", String.raw`["zo\u00CB \ud83d\ude00"]`, true],
  [String.raw`\u00cb`, String.raw`["zo\u00CB"]`, true],
  ['http://a "b"', String.raw`["http:\/\/a \"b\""]`, true],
  ["ü/", JSON.stringify([String.raw`["\u00fc\/"]`]), true],
  ["ü", `["${"\\".repeat(256)}u00fc"]`, false],
  ["two words ü", "text=two+words+%C3%BC&text=2", true],
  ["ü", "payload=%5B%22%5Cu00fc%22%5D", true],
  ["R&D üü", "<a>R&amp;D &#252;&#xFC;</a>", true],
  ["<", "<a><![CDATA[&#9999999;]]>z</a>", true],
  ["zz", "<a><![CDATA[&#9999999;]]>z</a>", false],
  ["plan.TXT", multipart, true],
  ["ü", multipart, true],
  ["absent", multipart, false],
  ["a+b/café", "", true],
  ["x@y z", "", true],
  ["x%40y", "", true],
  ["value", "", true],
  ["x-name", "", false],
])("%j in %j: %s", (text, body, expected) => {
  expect(holdsText(text, envelope, readBody(new TextEncoder().encode(body), undefined))).toBe(expected);
});

test("the event type is searched", () => {
  expect(holdsText("s.op", { ...envelope, event_type: "issues.opened" }, { kind: "empty" })).toBe(true);
});

test("a long needle is found exactly where `includes` finds it", () => {
  const runs = fc.array(fc.constantFrom("a".repeat(100), "a", "b"), { maxLength: 12 }).map((all) => all.join(""));
  const check = (before, needle, after, isPlanted) => {
    const text = before + (isPlanted ? needle : needle.slice(0, -1)) + after;
    return contains(text, needle) === text.includes(needle);
  };
  fc.assert(fc.property(runs, runs, runs, fc.boolean(), check), { seed: 3, numRuns: 1000 });
});
