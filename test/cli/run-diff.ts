import { runCli } from "./run-cli.ts";

export const runDiff = (args, options) => runCli(["diff", ...args], options);

/** Compares two files, named `a` and `b` with this extension. */
export function diffFiles(a, b, { extension = ".json", args = [], ...options } = {}) {
  const files = { [`a${extension}`]: a, [`b${extension}`]: b };
  return runDiff([...Object.keys(files), ...args], { files, ...options });
}
