import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";

export const ROOT = join(import.meta.dirname, "../..");

export function makeTempFolder() {
  return mkdtempSync(join(tmpdir(), "hookdiff-test-"));
}

export function removeFolder(folder) {
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Runs a command, collecting what it prints on either stream. */
export function launch(command, args, { env, ...options } = {}) {
  const child = spawn(command, args, {
    cwd: ROOT,
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe"],
    ...options,
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => {
      output += text;
      child.emit("output");
    });
  }
  const exited = once(child, "close").then(([code]) => code);

  return {
    child,
    exited,
    output: () => output,
    /** Resolves to the match, and rejects if the command ends without printing it. */
    waitFor: (pattern) =>
      new Promise((resolve, reject) => {
        const check = () => pattern.test(output) && resolve(output.match(pattern));
        child.on("output", check);
        check();
        exited.then((code) => reject(new Error(`Exited with ${code} before printing ${pattern}:\n${output}`)), reject);
      }),
  };
}

export function launchCli(args, { dist = join(ROOT, "dist"), ...options } = {}) {
  return launch(process.execPath, [join(dist, "cli/main.js"), ...args], options);
}

function runningProcesses() {
  const table = execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat=,comm="], { encoding: "utf8" });
  const rows = [...table.matchAll(/^\s*(\d+)\s+(\d+)\s+[^Z\s]\S*\s+(.*)$/gm)];
  return rows.map(([, pid, parent, command]) => ({ pid: Number(pid), parent: Number(parent), command }));
}

export function descendantsOf(pid, all = runningProcesses()) {
  return all.filter(({ parent }) => parent === pid).flatMap((child) => [child, ...descendantsOf(child.pid, all)]);
}

export function workerdOf(pid) {
  return descendantsOf(pid).find(({ command }) => command.endsWith("workerd")).pid;
}

/** Resolves once none of these processes is running. */
export async function expectEnded(processes) {
  const survivors = () => runningProcesses().filter(({ pid }) => processes.some((other) => other.pid === pid));
  await expect.poll(survivors, { timeout: 20_000 }).toEqual([]);
}

/** A folder for the length of one test. */
export function testFolder() {
  const folder = makeTempFolder();
  onTestFinished(() => removeFolder(folder));
  return folder;
}
