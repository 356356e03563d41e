import { randomBytes } from "node:crypto";
import { readConfig } from "../../core/config/config.ts";
import { Stop } from "./stop.ts";
import { listing, type Wrangler } from "./wrangler.ts";

export interface Secrets {
  DEPLOYMENT_KEY?: string;
  SETUP_TOKEN?: string;
}

const generate = () => randomBytes(32).toString("hex");

/** For someone who wants a copy of the key, or no link in a log. */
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
 * The key is set once, since what is stored is encrypted under it. A secret cannot be read back, so the setup token
 * is new each time, and a deploy that failed before printing its link loses nothing. In Workers Builds the token is
 * the one that the user typed for the Deploy button.
 */
export function secretsToSet(existing: string[], given: Secrets, env: NodeJS.ProcessEnv): Secrets {
  const keepsToken = env.WORKERS_CI && existing.includes("SETUP_TOKEN");
  return {
    DEPLOYMENT_KEY: existing.includes("DEPLOYMENT_KEY") ? undefined : given.DEPLOYMENT_KEY || generate(),
    SETUP_TOKEN: given.SETUP_TOKEN || (keepsToken ? undefined : generate()),
  };
}
