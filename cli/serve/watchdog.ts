import { type ChildProcess, spawn } from "node:child_process";
import { subscribe } from "node:diagnostics_channel";
import { basename } from "node:path";

/** A shell waits on a pipe from this process. The pipe closes however this process dies, and the shell then acts. */
export function killWhenOrphaned(child: ChildProcess): void {
  // Windows ends a process's children with it.
  if (process.platform === "win32") return;
  const watchdog = spawn("/bin/sh", ["-c", 'read -r _; kill -KILL "$0"', String(child.pid)], {
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
  watchdog.on("error", () =>
    console.error(`There is no /bin/sh, so ${basename(child.spawnfile)} will outlive a SIGKILL of this process.`),
  );
  child.once("exit", () => watchdog.kill("SIGKILL"));
}

/**
 * Miniflare stops workerd when this process exits, but a SIGKILL runs no handler and would leave workerd holding the
 * data. Miniflare does not expose the child, so it is caught as it is spawned, after a crash too.
 */
export function watchWorkerd(): void {
  subscribe("child_process", (message) => {
    const child = (message as { process: ChildProcess }).process;
    child.once("spawn", () => {
      if (basename(child.spawnfile).startsWith("workerd")) killWhenOrphaned(child);
    });
  });
}
