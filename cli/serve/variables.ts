import { createHmac } from "node:crypto";
import { type Config, readConfig } from "../../core/config/config.ts";
import { VARIABLE_NAMES } from "../../core/config/variables.ts";
import { Failure } from "../failure.ts";
import { deploymentKey } from "./deployment-key.ts";

const PREFIX = "HOOKDIFF_";

/**
 * The Worker's variables: HOOKDIFF_NAME in the environment sets NAME. Those in wrangler.toml describe a deployment,
 * with its address and its gate, so they do not apply here.
 */
export function variablesFor(data: string, hosted: boolean): { variables: Record<string, string>; config: Config } {
  const key = deploymentKey(data);
  const given = VARIABLE_NAMES.map((name) => [name, process.env[PREFIX + name]?.trim()]).filter(([, value]) => value);
  const variables = {
    // Derived, so that a link printed earlier still works after a restart.
    ...(hosted && { SETUP_TOKEN: createHmac("sha256", key).update("setup token").digest("base64url") }),
    ...Object.fromEntries(given),
    DEPLOYMENT_KEY: key,
    MODE: hosted ? "hosted" : "local",
  };
  const { config, problems } = readConfig(variables, PREFIX);
  if (!config || problems.length > 0) throw new Failure(problems.join(" "));
  return { variables, config };
}
