import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright";
import { expect, onTestFinished, test } from "vitest";
import { findChromium } from "../support/chromium.ts";
import { launch, ROOT, testFolder } from "../support/process.ts";

const USE = `
  const [a, b] = ['{"id":9007199254740992}', '{"id":9007199254740993}'].map(parseJson);
  const result = stringifyJson([diff(a, b)[0].path, toJsonPatch(a, b)]);`;
const RESULT = '["id",[{"op":"replace","path":"/id","value":9007199254740993}]]';
const IMPORT = 'import { diff, parseJson, stringifyJson, toJsonPatch } from "hookdiff";';

/** Runs Node in a project that depends on hookdiff. */
async function inProject(files, args) {
  const cwd = testFolder();
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/hookdiff"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const { exited, output } = launch(process.execPath, args, { cwd });
  return { code: await exited, output: output().trim() };
}

test("Node imports the library by name", async () => {
  const files = { "use.mjs": `${IMPORT}${USE} console.log(result);` };
  expect(await inProject(files, ["use.mjs"])).toEqual({ code: 0, output: RESULT });
});

test("its types accept what is right and refuse what is wrong", async () => {
  const files = {
    "use.mts": `${IMPORT}${USE}
      const type: "changed" | "added" | "removed" | "moved" = diff(a, b, { ignore: ["id"] })[0].type;
      // @ts-expect-error
      diff(a, b, { arrays: "sorted" });`,
  };
  const tsc = [join(ROOT, "node_modules/typescript/bin/tsc"), "--noEmit", "--strict", "--module", "nodenext"];
  expect(await inProject(files, [...tsc, "use.mts"])).toEqual({ code: 0, output: "" });
});

test("a browser runs the same file", async () => {
  const browser = await chromium.launch({ executablePath: findChromium() });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const hookdiff = `data:text/javascript;base64,${readFileSync(join(ROOT, "dist/library/index.js"), "base64")}`;
  await page.setContent(`<script type="importmap">${JSON.stringify({ imports: { hookdiff } })}</script>
    <script type="module">${IMPORT}${USE} document.title = result;</script>`);
  expect(await page.title()).toBe(RESULT);
});
