import { unstable_readConfig as readWranglerConfig } from "wrangler";
import { type Config, readConfig } from "../../core/config/config.ts";
import { VARIABLES, type Variable } from "../../core/config/variables.ts";
import { Stop } from "./stop.ts";

/** What a deploy needs of wrangler.toml. */
export interface Project {
  /** The Worker's. */
  name: string;
  /** Not the same, since `wrangler pages dev` tells the two apart by name. */
  pagesName: string;
  accountId?: string;
  compatibilityDate: string;
  database: { binding: string; name: string; id?: string; jurisdiction?: string };
  config: Config;
}

function problemWith(name: string, value: unknown): string[] {
  const variable = (VARIABLES as Record<string, Variable<unknown>>)[name];
  if (!variable) return [`${name} is not one of hookdiff's variables.`];
  if (variable.isSecret) return [`${name} is a secret. Remove it, and use \`npx wrangler secret put ${name}\`.`];
  return name === "MODE" && value === "local" ? ["MODE must not be local, which answers only on localhost."] : [];
}

function parse(file: string): ReturnType<typeof readWranglerConfig> {
  try {
    return readWranglerConfig({ config: file });
  } catch (error) {
    const { message, location } = error as Error & { location?: { line: number } };
    throw new Stop(`${file} cannot be read${location ? ` at line ${location.line}` : ""}: ${message}`);
  }
}

/** Refuses whatever would deploy a Worker that cannot run. */
export function readProject(file: string, env: NodeJS.ProcessEnv): Project {
  const { name, account_id, compatibility_date, d1_databases, vars } = parse(file);
  const [database] = d1_databases;
  if (!name || !compatibility_date || !database?.database_name) {
    throw new Stop(`${file} must set name, compatibility_date and a database_name.`);
  }
  const reading = readConfig(vars);
  const problems = [...Object.entries(vars).flatMap((entry) => problemWith(...entry)), ...reading.problems];
  if (!reading.config || problems.length > 0) {
    throw new Stop([`Nothing was deployed. Under [vars] in ${file} (see docs/deploy.md):`, ...problems].join("\n  "));
  }
  return {
    // In Workers Builds, `wrangler deploy` goes by this name and `wrangler secret` does not.
    name: env.WRANGLER_CI_OVERRIDE_NAME ?? name,
    pagesName: `${name}-app`,
    accountId: account_id,
    compatibilityDate: compatibility_date,
    database: {
      binding: database.binding,
      name: database.database_name,
      id: database.database_id,
      jurisdiction: database.jurisdiction,
    },
    config: reading.config,
  };
}
