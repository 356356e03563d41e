import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { text } from "node:stream/consumers";
import { Failure } from "../failure.ts";
import { warn } from "../terminal.ts";

const MARK = "HOOKDIFF_RELAUNCHED";
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const TOO_OLD = `The server needs Node 24.9 or later (or 22.21), and this is ${process.versions.node}.`;
const FIND_NODE = "npm exec --yes --prefer-offline --loglevel=error --package=node@24 -- node -p process.execPath";

/** Resolves to the exit code. A stop that was asked for is a clean one, however early it came. */
async function supervise(child: ChildProcess): Promise<{ code: number; wasStopped: boolean }> {
  let wasStopped = false;
  const pass = (signal: NodeJS.Signals) => {
    wasStopped = true;
    child.kill(signal);
  };
  for (const signal of SIGNALS) process.on(signal, pass);
  const [code, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
  for (const signal of SIGNALS) process.off(signal, pass);
  return { code: wasStopped ? 0 : (code ?? 128 + constants.signals[signal]), wasStopped };
}

/**
 * Runs this same command on Node 24, and resolves to its exit code. npm only fetches that Node and says where it is:
 * run under npm and its shell, the server would not hear every signal.
 */
export async function relaunch(): Promise<number> {
  const failure = new Failure(`${TOO_OLD} Node 24 could not be fetched with npm. Install it, and run this again.`);
  if (process.env[MARK]) throw failure;
  warn(`${TOO_OLD} Relaunching on Node 24, which npm downloads the first time.`);

  // On Windows npm is a batch file, which only a shell runs.
  const command = process.platform === "win32" ? FIND_NODE : `exec ${FIND_NODE}`;
  const npm = spawn(command, { shell: true, stdio: ["ignore", "pipe", "inherit"] });
  const output = text(npm.stdout);
  const found = await supervise(npm);
  if (found.wasStopped) return 0;
  const node = (await output).trim().split("\n").at(-1);
  if (found.code !== 0 || !node) throw failure;

  const env = { ...process.env, [MARK]: "1" };
  const server = spawn(node, process.argv.slice(1), { env, stdio: ["inherit", "inherit", "inherit", "ipc"] });
  return (await supervise(server)).code;
}

/** A SIGKILL cannot be passed on, but it closes the channel to the launcher. */
export function endWithLauncher(): void {
  if (!process.env[MARK] || !process.send) return;
  if (!process.connected) process.exit(0);
  process.on("disconnect", () => process.exit(0));
}
