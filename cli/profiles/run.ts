import { columns } from "../columns.ts";
import { printJsonArray } from "../json-output.ts";
import { profileNames, savedProfile } from "../profile-files.ts";
import { print, warn } from "../terminal.ts";

export async function run({ json }: { json?: boolean }): Promise<void> {
  const profiles = profileNames().flatMap((name) => {
    const saved = savedProfile(name);
    return saved ? { profile: name, server: saved.server, email: saved.email ?? null, scope: saved.scope } : [];
  });
  if (json) return printJsonArray([profiles]);
  const rows = profiles.map((profile) => Object.values(profile).map((value) => value ?? ""));
  await print(columns(rows).map((text) => ({ text })));
  if (profiles.length === 0) warn("There is no profile. Make one with `hookdiff login --server URL`.");
}
