import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { stripVTControlCharacters } from "node:util";
import { Stop } from "./stop.ts";

interface Outcome {
  ok: boolean;
  /** Both are empty unless the command was run quietly. */
  stdout: string;
  stderr: string;
  /** What wrangler reports for programs to read, such as where a Worker was deployed. */
  reports: Record<string, unknown>[];
}

/** A command that is not quiet has the terminal, so it can show its progress and ask its questions. */
export type Wrangler = (args: string[], options?: { quiet?: boolean; cwd?: string }) => Promise<Outcome>;

const INSTALLED = join(import.meta.dirname, "../../node_modules/wrangler/bin/wrangler.js");

/** A folder that only this user can read, for as long as `use` takes. */
export async function withPrivateFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "hookdiff-deploy-"));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  const interrupt = () => {
    remove();
    process.exit(130);
  };
  process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
  try {
    return await use(folder);
  } finally {
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
    remove();
  }
}

export function wranglerFor(accountId: string | undefined, program = INSTALLED): Wrangler {
  return (args, { quiet, cwd } = {}) =>
    withPrivateFolder(async (folder) => {
      const file = join(folder, "reports.jsonl");
      const child = spawn(process.execPath, [program, ...args], {
        cwd,
        stdio: quiet ? ["ignore", "pipe", "pipe"] : "inherit",
        env: {
          ...process.env,
          WRANGLER_OUTPUT_FILE_PATH: file,
          // The Pages commands do not read the Worker's wrangler.toml.
          WRANGLER_SEND_METRICS: "false",
          ...(accountId && { CLOUDFLARE_ACCOUNT_ID: accountId }),
          // Any other level would hide a listing, or bury it.
          ...(quiet && { WRANGLER_LOG: "log" }),
        },
      });
      const read = async (stream: NodeJS.ReadableStream | null) =>
        stripVTControlCharacters(stream ? await text(stream) : "");
      const [stdout, stderr, [code]] = await Promise.all([
        read(child.stdout),
        read(child.stderr),
        once(child, "close"),
      ]);
      const lines = existsSync(file) ? readFileSync(file, "utf8").split("\n").filter(Boolean) : [];
      return { ok: code === 0, stdout, stderr, reports: lines.map((line) => JSON.parse(line)) };
    });
}

export function succeeded(outcome: Outcome, task: string): Outcome {
  if (outcome.ok) return outcome;
  throw new Stop(`${outcome.stderr}Could not ${task}. Put that right and deploy again, which is safe.`);
}

/** The JSON array that a quiet command printed, after any notice, such as the one about a proxy. */
export function listing<T>(outcome: Outcome, task: string): T[] {
  const { stdout } = succeeded(outcome, task);
  try {
    return JSON.parse(/^\[(?:\]$|$.*^\])/ms.exec(stdout)?.[0] ?? "");
  } catch {
    throw new Stop(`${stdout}Could not ${task}: wrangler printed no list.`);
  }
}
