import { expect, test } from "vitest";
import { diffFiles, runDiff } from "./run-diff.ts";

const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["a byte-order mark", (text) => `\ufeff${text}`],
  ["UTF-16", (text) => utf16(`\ufeff${text}`)],
  ["big-endian UTF-16", (text) => utf16(`\ufeff${text}`).swap16()],
  ["UTF-16 with no mark", utf16],
])("a file saved with %s reads as a clean one", async (_name, save) => {
  const { stdout } = await diffFiles(save('{"é":"ü","n":1}'), '{"é":"ü","n":2}');
  expect(stdout).toBe("~ n: 1 → 2\n1 changed\n");
});

test.each([
  ["scalars in JSON files", ".json", "1", '"1"', '~ (whole body): 1 → "1"'],
  ["XML", ".xml", "<o><n>1</n></o>", utf16("\ufeff<o>\r\n <n>2</n></o>"), '~ o.n: "1" → "2"'],
  ["saved forms", "", "a=1&b=2\n", "b=3&a=1\r\n", '~ b: "2" → "3"'],
  ["text", "", "[INFO] a\nb\n", utf16("\ufeff[INFO] a\nc\n"), '~ line 2: "b" → "c"'],
  ["lines of JSON", "", '{"n":1}\n{"n":2}\n', '{"n":1}\n{"n":3}\n', "~ line 2: n: 2 → 3"],
  ["broken JSON that is named as text", ".txt", '{"n":1', '{"n":2', String.raw`~ line 1: "{\"n\":1" → "{\"n\":2"`],
  ["binary", "", Buffer.of(0xff), Buffer.of(0xff, 0), "~ size: 1 → 2"],
  ["a mark with nothing after it", "", "\ufeff", "", "No changes"],
])("%s", async (_name, extension, a, b, first) => {
  expect((await diffFiles(a, b, { extension })).stdout.split("\n")[0]).toBe(first);
});

test("standard input can be a side, and a file can be named like a request", async () => {
  const { stdout } = await runDiff(["order#1", "-"], { files: { "order#1": "[1]" }, input: "[1,2]" });
  expect(stdout).toBe("+ [1]: 2\n1 added\n");
});

test.each([
  ["b.json", '{\n  "a": 1,\n}', "It is not valid JSON. Expected a key in double quotes at line 3, column 1."],
  ["b.JSON", "", "It is not valid JSON. Unexpected end of JSON at line 1, column 1."],
  ["b", utf16("\ufeff[1,\r\n x]"), "It is not valid JSON. Expected a value at line 2, column 2."],
  ["b.json", Buffer.from('{\n"a":"é"}', "latin1"), "It cannot be decoded at line 2, column 6. Save it as UTF-8."],
  ["b.txt", Buffer.from("café", "latin1"), "It cannot be decoded at line 1, column 4. Save it as UTF-8."],
  ["b.xml", "\n\n<a>\n<b></a>", "It is not valid XML. Missing end tag for element b at line 4, column 4."],
  ["b", "  <a><b></a>", "It is not valid XML. Missing end tag for element b at line 1, column 9."],
])("a broken %s is named, with the place: %#", async (name, content, message) => {
  const result = await runDiff(["a.json", name], { files: { "a.json": "{}", [name]: content } });
  expect(result).toEqual({ code: 2, stdout: "", stderr: `${name}: ${message}\n` });
});

test("a file past the limit is refused", async () => {
  const result = await diffFiles(Buffer.alloc(64 * 2 ** 20 + 1), "{}");
  expect(result).toMatchObject({ code: 2, stderr: "a.json: It is larger than 64 MiB.\n" });
});
