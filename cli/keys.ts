import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Failure } from "./failure.ts";
import { configFolder } from "./folders.ts";
import { warn } from "./terminal.ts";

/** The stored format. `server` is an origin. Later releases may add fields. */
export interface SavedKey {
  version: 1;
  server: string;
  slug: string;
  key: string;
}

const keysFolder = () => join(configFolder(), "keys");

/** A file for each endpoint, so that two commands never write the same one. A slug can be a secret, hence the hash. */
function fileOf(server: string, slug: string): string {
  const name = createHash("sha256").update(JSON.stringify([server, slug]));
  return join(keysFolder(), `${name.digest("hex").slice(0, 32)}.json`);
}

/** A damaged file must not stop what needs no key. The parser's own message is withheld, since it quotes the file. */
function read(file: string): SavedKey | undefined {
  try {
    const saved = JSON.parse(readFileSync(file, "utf8").trim()) as SavedKey;
    const isWhole = [saved.server, saved.slug, saved.key].every((field) => typeof field === "string");
    if (saved.version === 1 && isWhole) return saved;
  } catch {
    if (!existsSync(file)) return undefined;
  }
  warn(`The key in ${file} is left unused: the file is unreadable, damaged or from a newer hookdiff.`);
  return undefined;
}

export function savedKey(server: string, slug: string): string | undefined {
  const saved = read(fileOf(server, slug));
  return saved?.server === server && saved.slug === slug ? saved.key : undefined;
}

/** Those of every server. */
export function savedKeys(): SavedKey[] {
  const folder = keysFolder();
  let names: string[];
  try {
    names = readdirSync(folder);
  } catch (error) {
    if (!existsSync(folder)) return [];
    throw new Failure(`The saved keys cannot be read: ${(error as Error).message}. Check XDG_CONFIG_HOME.`);
  }
  return names.filter((name) => name.endsWith(".json")).flatMap((name) => read(join(folder, name)) ?? []);
}

/** Gives the file. A rename makes it appear whole or not at all. */
export function saveKey(server: string, slug: string, key: string): string {
  const file = fileOf(server, slug);
  const draft = `${file}.${process.pid}`;
  try {
    mkdirSync(keysFolder(), { recursive: true, mode: 0o700 });
    const saved: SavedKey = { version: 1, server, slug, key };
    writeFileSync(draft, `${JSON.stringify(saved)}\n`, { mode: 0o600, flush: true });
    renameSync(draft, file);
    return file;
  } catch (error) {
    throw new Failure(
      `The key cannot be saved: ${(error as Error).message}. Set XDG_CONFIG_HOME to a folder you can write.`,
    );
  }
}

/** Gives whether there was a key, and it is gone. */
export function forgetKey(server: string, slug: string): boolean {
  const file = fileOf(server, slug);
  if (!existsSync(file)) return false;
  try {
    rmSync(file, { force: true });
    return true;
  } catch (error) {
    warn(`The saved key cannot be removed: ${(error as Error).message}.`);
    return false;
  }
}
