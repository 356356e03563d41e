import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { ROOT, testFolder } from "../support/process.ts";

const UNSET = { FORCE_COLOR: "", NO_COLOR: "", HOOKDIFF_SERVER: "", HOOKDIFF_KEY: "", HOOKDIFF_PROFILE: "" };

/** The variable that has Node run this code before the command. */
export const preload = (code) => ({ NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(code)}` });

/**
 * Runs the command in a folder that holds these files, and its keys. `onStart` is given the process.
 * With `binary`, standard output stays bytes.
 */
export async function runCli(args, { cwd = testFolder(), files = {}, input = "", env, onStart, binary } = {}) {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  const folders = { XDG_CONFIG_HOME: cwd, XDG_STATE_HOME: cwd, XDG_DATA_HOME: cwd };
  const child = spawn(process.execPath, [join(ROOT, "dist/cli/main.js"), ...args], {
    cwd,
    env: { ...process.env, ...UNSET, ...folders, ...env },
  });
  const printed = { stdout: [], stderr: [] };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (piece) => printed[stream].push(piece));
  child.stdin.on("error", () => {}).end(input);
  onStart?.(child);
  const [code] = await once(child, "close");
  const [stdout, stderr] = [printed.stdout, printed.stderr].map((pieces) => Buffer.concat(pieces));
  return { code, stdout: binary ? stdout : stdout.toString(), stderr: stderr.toString() };
}

/** A user with a folder of their own, whose commands go to this server. */
export function userOf(server) {
  const cwd = testFolder();
  const hookdiff = (args, { env, ...options } = {}) =>
    runCli(args, { cwd, env: { HOOKDIFF_SERVER: server.url, ...env }, ...options });
  return { cwd, hookdiff };
}
