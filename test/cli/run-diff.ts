import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { launchCli, testFolder } from "../support/process.ts";

const UNSET = { FORCE_COLOR: "", NO_COLOR: "", HOOKDIFF_SERVER: "", HOOKDIFF_KEY: "" };

/** Runs `hookdiff diff` in a new folder that holds these files. `onStart` is given the process. */
export async function runDiff(args, { files = {}, input = "", env, onStart } = {}) {
  const cwd = testFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  const { child } = launchCli(["diff", ...args], { cwd, env: { ...UNSET, ...env }, stdio: "pipe" });
  const printed = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (text) => (printed[stream] += text));
  child.stdin.end(input);
  onStart?.(child);
  const [code] = await once(child, "close");
  return { code, ...printed };
}

/** Compares two files, named `a` and `b` with this extension. */
export function diffFiles(a, b, { extension = ".json", args = [], ...options } = {}) {
  const files = { [`a${extension}`]: a, [`b${extension}`]: b };
  return runDiff([...Object.keys(files), ...args], { files, ...options });
}
