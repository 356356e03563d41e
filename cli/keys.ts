import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { configFolder, hashedName } from "./folders.ts";
import { privateFilesIn, readPrivateFile, writePrivateFile } from "./private-file.ts";
import { warn } from "./terminal.ts";

/** The stored format. `server` is an origin. Later releases may add fields. */
interface SavedKey {
  version: 1;
  server: string;
  slug: string;
  key: string;
}

/** Only an account's token can create an endpoint, and a script may hand an endpoint's key or link to every command. */
export function tokenIn(credential: string | undefined): string | undefined {
  return /^\s*hd[kl]_/.test(credential ?? "") ? undefined : credential;
}

const keysFolder = () => join(configFolder(), "keys");

/** A file for each endpoint, so that two commands never write the same one. */
function fileOf(server: string, slug: string): string {
  return join(keysFolder(), hashedName(server, slug));
}

function read(file: string): SavedKey | undefined {
  return readPrivateFile<SavedKey>("key", file, ({ server, slug, key }) =>
    [server, slug, key].every((field) => typeof field === "string"),
  );
}

export function savedKey(server: string, slug: string): string | undefined {
  const saved = read(fileOf(server, slug));
  return saved?.server === server && saved.slug === slug ? saved.key : undefined;
}

/** Those of every server. */
export function savedKeys(): SavedKey[] {
  const folder = keysFolder();
  return privateFilesIn("key", folder).flatMap((name) => read(join(folder, name)) ?? []);
}

/** Gives the file. */
export function saveKey(server: string, slug: string, key: string): string {
  const file = fileOf(server, slug);
  writePrivateFile("key", file, { version: 1, server, slug, key } satisfies SavedKey);
  return file;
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
