import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { readConfig } from "../../core/config/config.ts";
import { VARIABLES } from "../../core/config/variables.ts";
import { Stop } from "./stop.ts";
import { listing, type Wrangler } from "./wrangler.ts";

export interface Secrets {
  DEPLOYMENT_KEY?: string;
  SETUP_TOKEN?: string;
}

const generate = () => randomBytes(32).toString("hex");

/** For someone who keeps the key elsewhere, or wants no link in a log. */
export function givenSecrets(env: NodeJS.ProcessEnv): Secrets {
  const given = { DEPLOYMENT_KEY: env.HOOKDIFF_DEPLOYMENT_KEY?.trim(), SETUP_TOKEN: env.HOOKDIFF_SETUP_TOKEN?.trim() };
  const { problems } = readConfig(given, "HOOKDIFF_");
  if (problems.length > 0) throw new Stop(`Nothing was deployed. ${problems.join(" ")}`);
  return given;
}

/** Only a Worker that does not exist counts as having none. Any other failure could hide a key. */
export async function secretNames(wrangler: Wrangler, worker: string): Promise<string[]> {
  const outcome = await wrangler(["secret", "list", "--name", worker, "--format", "json"], { quiet: true });
  if (!outcome.ok && outcome.stderr.includes(`Worker "${worker}" not found.`)) return [];
  return listing<{ name: string }>(outcome, "list the Worker's secrets").map(({ name }) => name);
}

/**
 * Cloudflare never shows a secret again, so a generated key is written down before it is used. The file also gives
 * the same key to a Worker that was deleted and is deployed again over its old database.
 */
function keyKeptIn(file: string): string {
  if (!existsSync(file)) writeFileSync(file, `${generate()}\n`, { mode: 0o600, flush: true });
  const key = readFileSync(file, "utf8").trim();
  if (VARIABLES.DEPLOYMENT_KEY.kind.read(key)) return key;
  throw new Stop(`Nothing was deployed. ${file} holds no key. Restore it, or remove it to have a new one made.`);
}

/**
 * The key is set once, since what is stored is encrypted under it. The setup token is new each time, so a deploy that
 * failed before printing its link loses nothing. In Workers Builds it is the one typed for the Deploy button.
 */
export function secretsToSet(
  existing: string[],
  given: Secrets,
  { env, keyFile }: { env: NodeJS.ProcessEnv; keyFile: string },
): Secrets {
  const keepsToken = env.WORKERS_CI && existing.includes("SETUP_TOKEN");
  return {
    DEPLOYMENT_KEY: existing.includes("DEPLOYMENT_KEY") ? undefined : given.DEPLOYMENT_KEY || keyKeptIn(keyFile),
    SETUP_TOKEN: given.SETUP_TOKEN || (keepsToken ? undefined : generate()),
  };
}
