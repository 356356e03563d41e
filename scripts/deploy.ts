// Usage: npm run deploy -- [--worker-only] [--dry-run]. docs/deploy.md describes the steps.
import { parseArgs } from "node:util";
import { deploy } from "./deploy/deploy.ts";
import { readProject } from "./deploy/project.ts";
import { Stop } from "./deploy/stop.ts";
import { wranglerFor } from "./deploy/wrangler.ts";

function readFlags(): { "worker-only"?: boolean; "dry-run"?: boolean } {
  try {
    return parseArgs({ options: { "worker-only": { type: "boolean" }, "dry-run": { type: "boolean" } } }).values;
  } catch (error) {
    throw new Stop(`${(error as Error).message}\nUsage: npm run deploy -- [--worker-only] [--dry-run]`);
  }
}

try {
  const { env } = process;
  const flags = readFlags();
  const project = readProject("wrangler.toml", env);
  await deploy({
    project,
    // Without the `--`, npm keeps a flag for itself and passes it on as a variable. A dry run must not turn real.
    dryRun: flags["dry-run"] || env.npm_config_dry_run === "true",
    // Workers Builds, which the Deploy button sets up, deploys one Worker and no Pages project.
    workerOnly: flags["worker-only"] || env.npm_config_worker_only === "true" || Boolean(env.WORKERS_CI),
    env,
    wrangler: wranglerFor(project.accountId),
    pagesFolder: ".wrangler/pages",
    keyFile: `.deployment-key.${project.name}`,
    say: console.log,
  });
} catch (error) {
  if (!(error instanceof Stop)) throw error;
  console.error(`\n${error.message}`);
  process.exitCode = 1;
}
