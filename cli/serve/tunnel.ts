import { spawn } from "node:child_process";
import { devNull } from "node:os";
import { createInterface } from "node:readline";
import { EXIT_TROUBLE, Failure } from "../failure.ts";
import { warn } from "../terminal.ts";
import { killWhenOrphaned } from "./watchdog.ts";

const START_TIMEOUT_MS = 60_000;
const KEPT_LINES = 5;

/** `api` is where cloudflared asks for a tunnel, and its errors name that. */
const PUBLIC_ADDRESS = /https:\/\/(?!api\.)[a-z\d-]+\.trycloudflare\.com/;

const NOT_INSTALLED = `--tunnel needs cloudflared, which is not on PATH. It is free, and needs no account. To install it:
  macOS    brew install cloudflared
  Windows  winget install --id Cloudflare.cloudflared
  Linux    https://github.com/cloudflare/cloudflared/releases`;

/** Opens a quick tunnel to a loopback port, and resolves to its public origin. The tunnel and this process end together. */
export function openTunnel(port: number): Promise<string> {
  // The user's own configuration could have rules that send the tunnel somewhere else.
  const args = ["tunnel", "--config", devNull, "--no-autoupdate", "--url", `http://127.0.0.1:${port}`];
  // In a group of its own, Ctrl-C reaches it only through this process, and is not taken for a failure.
  const child = spawn("cloudflared", args, {
    stdio: ["ignore", "pipe", "pipe"],
    detached: process.platform !== "win32",
  });
  child.once("spawn", () => killWhenOrphaned(child));
  // Asked politely, it would wait half a minute for open requests.
  process.on("exit", () => child.kill("SIGKILL"));

  return new Promise((resolve, reject) => {
    let address: string | undefined;
    let lastLines: string[] = [];
    const failure = (cause: string) => new Failure([cause, ...lastLines.map((line) => `  ${line}`)].join("\n"));
    const timer = setTimeout(() => reject(failure("cloudflared opened no tunnel in a minute.")), START_TIMEOUT_MS);

    for (const input of [child.stdout, child.stderr]) {
      createInterface({ input }).on("line", (line) => {
        // Once it is open, its log can name hook URLs.
        if (address) return;
        lastLines = [...lastLines, line].slice(-KEPT_LINES);
        address = PUBLIC_ADDRESS.exec(line)?.[0];
        if (!address) return;
        clearTimeout(timer);
        resolve(address);
      });
    }
    child.on("error", ({ code, message }: NodeJS.ErrnoException) =>
      reject(new Failure(code === "ENOENT" ? NOT_INSTALLED : `cloudflared cannot be run (${message}).`)),
    );
    child.on("close", () => {
      if (!address) return reject(failure("cloudflared ended without opening a tunnel."));
      warn(`cloudflared has ended, and ${address} with it. Start the server again for a new address.`);
      process.exit(EXIT_TROUBLE);
    });
  });
}
