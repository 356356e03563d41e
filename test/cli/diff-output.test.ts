import { expect, test } from "vitest";
import { diffFiles, runDiff } from "./run-diff.ts";

const OLD = '{"id":9007199254740992,"ts":1,"tags":["a","b"],"gone":1.50}';
const NEW = '{"id":9007199254740993,"ts":2,"tags":["b","a"],"new":{}}';
const many = (side) => JSON.stringify(Array.from({ length: 20_000 }, (_, id) => ({ id, side })));

test("text has a line for each change, every digit, and a count of what was ignored", async () => {
  expect(await diffFiles(OLD, NEW, { args: ["--ignore", "ts"] })).toEqual({
    code: 1,
    stdout: `~ id: 9007199254740992 → 9007199254740993
> tags[0]: moved from tags[1]
- gone: 1.50
+ new: {}
1 changed · 1 added · 1 removed · 1 moved · 1 ignored
`,
    stderr: "",
  });
});

test.each([
  ["json", '{"path":"id","type":"changed","oldValue":9007199254740992,"newValue":9007199254740993}'],
  ["patch", '{"op":"replace","path":"/id","value":9007199254740993}'],
])("%s is a bare array, with remarks apart", async (format, item) => {
  const args = ["--format", format, ...["ts", "tags", "gone", "new"].flatMap((path) => ["--ignore", path])];
  expect(await diffFiles(OLD.replace("{", '{"ts":0,'), NEW, { args })).toEqual({
    code: 1,
    stdout: `[\n  ${item}\n]\n`,
    stderr: "The old body has duplicate keys: ts. The last value of each is compared.\n4 ignored\n",
  });
});

test.each([
  ["text", "No changes\n"],
  ["json", "[]\n"],
  ["patch", "[]\n"],
])("the same value exits 0 as %s", async (format, stdout) => {
  const result = await diffFiles('{"a":1,"b":2}', '{"b":2.0,"a":1}', { args: ["--format", format] });
  expect(result).toEqual({ code: 0, stdout, stderr: "" });
});

test("changes that are all ignored exit 0", async () => {
  const result = await diffFiles("[1]", "[2]", { args: ["--ignore", "[*]"] });
  expect(result).toMatchObject({ code: 0, stdout: "No changes · 1 ignored\n" });
});

test("a change of kind is a difference, though the fields agree", async () => {
  const { code, stdout, stderr } = await diffFiles("a=x", '{"a":"x"}', { extension: "", args: ["--format", "patch"] });
  expect([code, stdout]).toEqual([1, "[]\n"]);
  expect(stderr).toMatch(/^The body was a form and is now JSON.*\nThe patch is between the values/);
});

test("arrays can be kept whole", async () => {
  const { stdout } = await diffFiles('{"l":[1,2]}', '{"l":[1,3]}', { args: ["--arrays", "atomic"] });
  expect(stdout).toBe("~ l: [1,2] → [1,3]\n1 changed\n");
});

test("colour can be forced, and never enters JSON", async () => {
  const env = { FORCE_COLOR: "1" };
  expect((await diffFiles("[]", "[1]", { env })).stdout).toBe("\x1b[32m+ [0]: 1\x1b[0m\n\x1b[2m1 added\x1b[0m\n");
  expect(JSON.parse((await diffFiles("[]", "[1]", { env, args: ["--format", "json"] })).stdout)).toHaveLength(1);
});

test("control characters are escaped in values, keys and errors, and JSON keeps its meaning", async () => {
  const raw = "\x1b[2J\x7f\x9b\u202e";
  const escaped = String.raw`\u001b[2J\u007f\u009b\u202e`;
  const sides = ["{}", JSON.stringify({ [raw]: raw })];
  expect((await diffFiles(...sides)).stdout).toBe(`+ ["${escaped}"]: "${escaped}"\n1 added\n`);
  const { stdout } = await diffFiles(...sides, { args: ["--format", "patch"] });
  expect(stdout).toContain(`"value":"${escaped}"`);
  expect(JSON.parse(stdout)[0].value).toBe(raw);
  expect((await runDiff([raw, "-"])).stderr).toContain(escaped);
  expect((await runDiff(["a", "b", "--format", raw])).stderr).toContain(escaped);
});

test("large output comes through a pipe whole", async () => {
  const { stdout } = await diffFiles(many(1), many(2), { args: ["--format", "json"] });
  expect(JSON.parse(stdout)).toHaveLength(20_000);
});

test("a reader that leaves early causes no complaint", async () => {
  const onStart = ({ stdout }) => stdout.once("data", () => stdout.destroy());
  expect(await diffFiles(many(1), many(2), { onStart, args: ["--format", "json"] })).toMatchObject({
    code: 1,
    stderr: "",
  });
});

test.each([
  [["a"], "missing required argument"],
  [["a", "b", "--format", "yaml"], "Allowed choices are text, json, patch"],
  [["a", "b", "--ignore", "a["], "cannot be read at character 2"],
  [["a", "b", "--ignore", ""], "must not be empty"],
  [["-", "-"], "only one of the two sides"],
  [["nowhere.json", "-"], "nowhere.json: It cannot be read: no such file or directory."],
  [[".", "-"], ".: It cannot be read: illegal operation on a directory."],
])("%j is trouble", async (args, message) => {
  expect(await runDiff(args)).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
});
