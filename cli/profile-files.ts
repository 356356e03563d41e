import { rmSync } from "node:fs";
import { basename, join } from "node:path";
import { Failure } from "./failure.ts";
import { configFolder } from "./folders.ts";
import { privateFilesIn, readPrivateFile, writePrivateFile } from "./private-file.ts";
import type { ServiceToken } from "./service-token.ts";

export const DEFAULT_PROFILE = "default";

/** The stored format. `server` is an origin, and the only one that the secrets go to. Later releases may add fields. */
export interface Profile {
  version: 1;
  server: string;
  token: string;
  token_id: string;
  scope: string;
  email?: string;
  access?: ServiceToken;
}

/** In lower case, since some file systems would take two spellings for one. */
const NAME = /^[a-z\d][a-z\d_-]{0,63}$/;

const profilesFolder = () => join(configFolder(), "profiles");

function fileOf(name: string): string {
  if (!NAME.test(name)) throw new Failure(`"${name}" is not a profile's name. Use up to 64 of a-z, 0-9, - and _.`);
  return join(profilesFolder(), `${name}.json`);
}

export function savedProfile(name: string): Profile | undefined {
  return readPrivateFile<Profile>("profile", fileOf(name), ({ server, token, token_id }) =>
    [server, token, token_id].every((field) => typeof field === "string"),
  );
}

export function profileNames(): string[] {
  const names = privateFilesIn("profile", profilesFolder()).map((file) => basename(file, ".json"));
  return names.filter((name) => NAME.test(name)).sort();
}

/** Gives the file. */
export function saveProfile(name: string, profile: Profile): string {
  const file = fileOf(name);
  writePrivateFile("profile", file, profile);
  return file;
}

export function forgetProfile(name: string): void {
  try {
    rmSync(fileOf(name), { force: true });
  } catch (error) {
    throw new Failure(`The profile cannot be removed: ${(error as Error).message}.`);
  }
}
