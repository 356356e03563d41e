import { expect, test } from "vitest";
import { diffBodies, patchOf, remarksOn } from "../../../core/diff/bodies.ts";
import { reportOf } from "../../../core/diff/entries.ts";
import { findDuplicateKeys } from "../../../core/index.ts";
import { writeDiff } from "../../../core/view/diff-text.ts";
import { content } from "../view/content.ts";
import { line } from "./sketch.ts";

const form = (text) => content(text, "application/x-www-form-urlencoded");
const xml = (text) => content(text, "application/xml");
const text = (text) => content(text, "text/plain");
const binary = (...bytes) => content(Uint8Array.of(0, ...bytes), "application/octet-stream");

/** Each part is its Content-Disposition parameters and its content. */
function multipart(boundary, ...parts) {
  const written = parts.map(
    ([head, body]) => `--${boundary}\r\nContent-Disposition: form-data${head}\r\n\r\n${body}\r\n`,
  );
  return content(`${written.join("")}--${boundary}--\r\n`, `multipart/form-data; boundary=${boundary}`);
}
const field = (name, value) => [`; name="${name}"`, value];
const file = (name, value) => [`; name="f"; filename="${name}"`, value];

test.each([
  ["form fields, in any order", form("a=1&b=x+y"), form("b=x%20y&a=2"), "changed a"],
  ["a field that comes to repeat", form("a=1"), form("a=1&a=2"), "added a[1]"],
  [
    "JSON in a form field",
    form('payload={"n":1,"l":1}'),
    form('payload={"n":2,"l":[1]}'),
    "changed payload.n, changed payload.l",
  ],
  [
    "XML by structure",
    xml('<o a="1" b="2"><n>1</n></o>'),
    xml("<o b='2' a='1'>\n <!-- c --> <n><![CDATA[2]]></n>\n</o>"),
    "changed o.n",
  ],
  [
    "XML attributes and text",
    xml('<o><n c="EUR">1</n></o>'),
    xml('<o><n c="USD">2</n></o>'),
    'changed o.n["@c"], changed o.n["#text"]',
  ],
  [
    "an XML element that comes to repeat",
    xml('<o><i id="1"/></o>'),
    xml('<o><i id="0"/><i id="1"/><i id="2"/></o>'),
    "added o.i[0], added o.i[2]",
  ],
  [
    "an XML element named __proto__",
    xml("<o><__proto__>1</__proto__></o>"),
    xml("<o><__proto__>2</__proto__></o>"),
    "changed o.__proto__",
  ],
  [
    "multipart, whatever its boundary",
    multipart("x", field("a", "1"), field("b", "")),
    multipart("y", field("b", ""), field("a", "2")),
    "changed a",
  ],
  ["a part with no name", multipart("x", ["", "1"]), multipart("x", ["", "2"]), 'changed [""]'],
  [
    "a binary file",
    multipart("x", file("a", "\0\x01")),
    multipart("x", file("b", "\0\x02")),
    "changed f.filename, changed f.sha256",
  ],
  ["a binary field", multipart("x", field("a", "\0\x01")), multipart("x", field("a", "\0\x02")), "changed a.sha256"],
  ["a JSON file", multipart("x", file("a", '{"n":1}')), multipart("x", file("a", '{"n":2}')), "changed f.content.n"],
  ["a text file", multipart("x", file("a", "1\n2")), multipart("x", file("a", "1\n3")), "changed f.content[1]"],
  ["text by line", text("a\nb\nc\n"), text("new\na\nB\nc\n"), "added [0], changed [2]"],
  ["lines, which never move", text("a\nb\nc"), text("b\nc\na"), "removed [0], added [2]"],
  ["line endings that change", text("a\r\nb"), text("a\nb"), "changed [0]"],
  ["a final line break", text("a"), text("a\n"), "added [1]"],
  ["lines of JSON", text('{"a":1}\n{"a":2}'), text('{"a":1}\n{"a":3}'), "changed [1].a"],
  ["a list within a line", text("a\n[1,2,3]"), text("a\n[3,1,2]"), "moved [1][0] from [1][2]"],
  [
    "lines of JSON, by likeness",
    text('{"a":1,"b":1}\n{"a":2,"b":2}\n'),
    text('{"a":2,"b":3}\n{}\n'),
    "removed [0], changed [0].b, added [1]",
  ],
  ["keys that are numbers", content('{"2":1,"1":1}'), content('{"2":1,"1":2}'), "changed 1"],
  ["binary by size and hash", binary(1), binary(2), "changed sha256"],
  ["equal binary", binary(1), binary(1), ""],
  ["a form against JSON, by field", form("a=1&b=x"), content({ a: 1, b: "x" }), "changed a"],
  ["JSON against broken JSON, by line", content('{\n"a":1\n}'), content('{\n"a":1'), "removed [2]"],
  ["text against binary, by hash", text("a"), binary(1), "changed size, changed sha256"],
  ["text against multipart, by hash", text("a"), multipart("x", field("a", "1")), "changed size, changed sha256"],
  ["nothing against binary", text(""), binary(1), "added"],
  ["text against nothing", text("a\nb"), text(""), "removed [0], removed [1]"],
])("%s", async (_name, a, b, expected) => {
  const { delta, ignored } = await diffBodies(a, b);
  expect(reportOf(delta, ignored).entries.map(line).join(", ")).toBe(expected);
});

test("a field that stops repeating loses one value", async () => {
  expect((await writeDiff(form("a=1&a=2"), form("a=2"), "text", {})).split("\n")[0]).toBe('- a[0]: "1"');
});

test("texts that would look the same are written with escapes", async () => {
  const written = await writeDiff(content({ a: "1\u00a0é", b: "é" }), content({ a: "1 é", b: "è" }), "text", {});
  expect(written.split("\n", 2)).toEqual([String.raw`~ a: "1\u00a0\u00e9" → "1 \u00e9"`, '~ b: "é" → "è"']);
});

test("a change of kind is remarked on, even when the fields agree", async () => {
  expect(remarksOn(await diffBodies(form("a=x"), content({ a: "x" })))).toEqual([
    "The body was a form and is now JSON. They are compared by structure.",
  ]);
});

test("duplicate keys are flagged on the side that has them", async () => {
  const many = `{${[..."abcdefg"].map((key) => `"${key}":1,"${key}":1`)}}`;
  expect(remarksOn(await diffBodies(content('{"l":[{"a":1,"a":2,"a":3}]}'), content(many)))).toEqual([
    "The old body has duplicate keys: l[0].a. The last value of each is compared.",
    "The new body has duplicate keys: a, b, c, d, e and 2 more. The last value of each is compared.",
  ]);
  expect(findDuplicateKeys('{"é":1,"\\u00e9":2}')).toEqual(["é"]);
  expect(findDuplicateKeys("1")).toEqual([]);
});

test("in a patch, an empty body stands as null", async () => {
  expect(patchOf(await diffBodies(text(""), content({})))).toEqual([{ op: "replace", path: "", value: {} }]);
  expect(patchOf(await diffBodies(content({}), text("")))).toEqual([{ op: "replace", path: "", value: null }]);
});

test("a diff is written as text, or as a patch", async () => {
  const [a, b] = [content({ id: 1, n: 1, old: 0, l: [1, 2, 3] }), content({ id: 2, n: "1", l: [3, 1, 2], new: {} })];
  expect((await writeDiff(a, b, "text", { ignore: ["id"] })).split("\n")).toEqual([
    '~ n: 1 → "1"',
    "- old: 0",
    "> l[0]: moved from l[2]",
    "+ new: {}",
    "1 changed · 1 added · 1 removed · 1 moved · 1 ignored",
  ]);
  expect(JSON.parse(await writeDiff(a, b, "patch", { ignore: ["id", "n", "old", "new"] }))).toEqual([
    { op: "move", from: "/l/2", path: "/l/0" },
  ]);
  expect(await writeDiff(a, a, "text", {})).toBe("No changes");
  expect(await writeDiff(text('a\r\n{"n":1}'), text('b\r\n{"n":2}'), "text", {})).toBe(
    '~ line 1: "a" → "b"\n~ line 2: n: 1 → 2\n2 changed',
  );
});
