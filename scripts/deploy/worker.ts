import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Project } from "./project.ts";
import type { Secrets } from "./secrets.ts";
import { Stop } from "./stop.ts";
import { listing, succeeded, type Wrangler, withPrivateFolder } from "./wrangler.ts";

/** Wrangler signs in and asks for an account only when it has the terminal, which a listing that is read does not. */
export async function signIn(wrangler: Wrangler): Promise<void> {
  succeeded(await wrangler(["d1", "list"]), "sign in to Cloudflare");
}

/** `wrangler deploy` would create it too, but only as the Worker goes live, with no tables. */
export async function ensureDatabase(wrangler: Wrangler, { database }: Project): Promise<void> {
  if (database.id) return;
  const all = listing<{ name: string }>(
    await wrangler(["d1", "list", "--json"], { quiet: true }),
    "list the databases",
  );
  if (all.some(({ name }) => name === database.name)) return;
  const place = database.jurisdiction ? ["--jurisdiction", database.jurisdiction] : [];
  // Quietly, since it advises an edit to wrangler.toml that is not needed.
  succeeded(await wrangler(["d1", "create", database.name, ...place], { quiet: true }), "create the database");
}

/** Wrangler exits 0 if its question is declined, so it is not to ask. */
export async function migrate(wrangler: Wrangler, { database }: Project): Promise<void> {
  const args = ["d1", "migrations", "apply", database.binding, "--remote", "--force"];
  succeeded(await wrangler(args), "migrate the database");
}

/** The secrets go up with the code, so the Worker never runs without them. Resolves to its address, if it has one. */
export function deployWorker(wrangler: Wrangler, secrets: Secrets): Promise<string | undefined> {
  return withPrivateFolder(async (folder) => {
    const file = join(folder, "secrets.json");
    writeFileSync(file, JSON.stringify(secrets), { mode: 0o600 });
    const args = Object.values(secrets).some(Boolean) ? ["--secrets-file", file] : [];
    const { reports } = succeeded(await wrangler(["deploy", ...args]), "deploy the Worker");
    const report = reports.find(({ type }) => type === "deploy");
    if (!report?.version_id) throw new Stop("The Worker was not deployed, since wrangler's question was declined.");

    const targets = (report.targets ?? []) as string[];
    const domain = targets.map((target) => /^(\S+) \(custom domain/.exec(target)?.[1]).find(Boolean);
    return targets.find((target) => target.startsWith("https://")) ?? (domain && `https://${domain}`);
  });
}
