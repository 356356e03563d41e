import { cpSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build as bundle } from "esbuild";
import type { Project } from "./project.ts";
import { Stop } from "./stop.ts";
import { listing, succeeded, type Wrangler } from "./wrangler.ts";

const BRANCH = "main";
const SITE = "site";

/** Writes a Pages project: the built dashboard, the proxy, and a configuration that binds the proxy to the Worker. */
export async function stagePages(folder: string, { name, pagesName, compatibilityDate }: Project): Promise<void> {
  const site = join(folder, SITE);
  rmSync(site, { recursive: true, force: true });
  cpSync("dist/web", site, { recursive: true });
  for (const file of ["_headers", "_routes.json"]) cpSync(join("web/pages", file), join(site, file));
  // Without this the page would stand in for a missing script, and be cached for a year under its name.
  writeFileSync(join(site, "assets/404.html"), "This file is not part of the dashboard. Reload the page.\n");
  await bundle({ entryPoints: ["web/pages/proxy.ts"], outfile: join(site, "_worker.js"), bundle: true, format: "esm" });

  const config = {
    name: pagesName,
    compatibility_date: compatibilityDate,
    pages_build_output_dir: SITE,
    services: [{ binding: "WORKER", service: name }],
  };
  writeFileSync(join(folder, "wrangler.json"), JSON.stringify(config, null, 2));
}

/** The name on pages.dev is the project's own only if nobody else has it. */
async function addressOf(wrangler: Wrangler, name: string): Promise<string | undefined> {
  const outcome = await wrangler(["pages", "project", "list", "--json"], { quiet: true });
  const projects = listing<Record<string, string>>(outcome, "list the Pages projects");
  const domains = projects.find((project) => project["Project Name"] === name)?.["Project Domains"]?.split(", ");
  return domains && `https://${domains.find((domain) => domain.endsWith(".pages.dev")) ?? domains[0]}`;
}

/** Resolves to the dashboard's address. */
export async function deployPages(wrangler: Wrangler, folder: string, project: Project): Promise<string | undefined> {
  const name = project.pagesName;
  let address = await addressOf(wrangler, name);
  if (!address) {
    // Beside _worker.js, wrangler sees that the site is not purely static, which it might make a Worker of.
    const create = ["pages", "project", "create", name, "--production-branch", BRANCH];
    succeeded(await wrangler(create, { quiet: true, cwd: join(folder, SITE) }), "create the Pages project");
    address = await addressOf(wrangler, name);
  }
  // Left to itself, wrangler takes the branch from git, and any other makes a preview.
  const outcome = await wrangler(["pages", "deploy", "--branch", BRANCH, "--commit-dirty=true"], { cwd: folder });
  if (succeeded(outcome, "deploy the dashboard").reports.some(({ environment }) => environment === "preview")) {
    throw new Stop(`The dashboard went up as a preview. Set the production branch of the Pages project to ${BRANCH}.`);
  }
  return address;
}
