import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { build as bundle } from "esbuild";
import { unstable_readConfig as readConfig } from "wrangler";
import type { WorkerManifest } from "../../cli/serve/manifest.ts";

function deriveManifest(): WorkerManifest {
  const config = readConfig({ config: "wrangler.toml" });
  return {
    name: config.name,
    compatibilityDate: config.compatibility_date,
    compatibilityFlags: config.compatibility_flags,
    vars: config.vars,
    database: { binding: config.d1_databases[0].binding, name: config.d1_databases[0].database_name },
    durableObjects: config.durable_objects.bindings,
    assets: { binding: config.assets.binding, notFoundHandling: config.assets.not_found_handling },
  };
}

export async function build(): Promise<void> {
  for (const folder of ["dist/worker", "dist/cli", "dist/migrations"]) rmSync(folder, { recursive: true, force: true });

  await bundle({
    entryPoints: ["worker/index.ts"],
    outdir: "dist/worker",
    bundle: true,
    format: "esm",
    conditions: ["workerd", "worker", "browser"],
    external: ["cloudflare:*", "node:*"],
  });
  writeFileSync("dist/worker/manifest.json", JSON.stringify(deriveManifest(), null, 2));

  await bundle({
    entryPoints: ["cli/main.ts"],
    outdir: "dist/cli",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    external: ["miniflare"],
  });

  cpSync("migrations", "dist/migrations", { recursive: true, filter: (path) => !path.endsWith("meta") });
  // The server starts without a dashboard, but not without its folder.
  mkdirSync("dist/web", { recursive: true });
}
