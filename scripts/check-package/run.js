import { execFile } from "node:child_process";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const DEADLINE_MS = 600_000;

/**
 * A user's environment: this Node, none of the checkout's tools, and keys kept in the folder.
 * @param {string} folder
 */
export function environment(folder) {
  const path = (process.env.PATH ?? "").split(delimiter).filter((entry) => !entry.startsWith(ROOT));
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("HOOKDIFF_"));
  return {
    ...Object.fromEntries(inherited),
    PATH: [dirname(process.execPath), ...path].join(delimiter),
    ...(folder !== ROOT && { XDG_CONFIG_HOME: join(folder, "config"), XDG_STATE_HOME: join(folder, "state") }),
  };
}

/**
 * Resolves to standard output, and rejects on any exit code but `expected`.
 * @param {string} command
 * @param {string[]} args
 * @param {string} cwd
 */
export async function run(command, args, cwd, expected = 0) {
  const result = await promisify(execFile)(command, args, { cwd, env: environment(cwd), timeout: DEADLINE_MS }).then(
    (output) => ({ ...output, code: 0 }),
    (error) => error,
  );
  if (result.code === expected) return String(result.stdout);
  throw new Error(`${command} ${args.join(" ")} exited with ${result.code}:\n${result.stdout}${result.stderr}`);
}
