import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { build as bundle } from "esbuild";
import { unstable_readConfig as readConfig } from "wrangler";
import type { WorkerManifest } from "../../cli/serve/manifest.ts";
import { writeLicences } from "./licences.ts";

function required<T>(value: T | undefined, field: string): T {
  if (value === undefined) throw new Error(`wrangler.toml must set ${field}.`);
  return value;
}

function deriveManifest(): WorkerManifest {
  const config = readConfig({ config: "wrangler.toml" });
  const database = required(config.d1_databases[0], "d1_databases");
  return {
    name: required(config.name, "name"),
    compatibilityDate: required(config.compatibility_date, "compatibility_date"),
    compatibilityFlags: config.compatibility_flags,
    database: { binding: database.binding, name: required(database.database_name, "database_name") },
    durableObjects: config.durable_objects.bindings,
    assets: {
      binding: required(config.assets?.binding, "assets.binding"),
      notFoundHandling: required(config.assets?.not_found_handling, "assets.not_found_handling"),
    },
  };
}

export async function build(): Promise<void> {
  for (const folder of ["dist/worker", "dist/cli", "dist/migrations"]) rmSync(folder, { recursive: true, force: true });

  const worker = await bundle({
    metafile: true,
    entryPoints: ["worker/index.ts"],
    outdir: "dist/worker",
    bundle: true,
    format: "esm",
    conditions: ["workerd", "worker", "browser"],
    external: ["cloudflare:*", "node:*"],
  });
  writeFileSync("dist/worker/manifest.json", JSON.stringify(deriveManifest(), null, 2));

  const cli = await bundle({
    metafile: true,
    entryPoints: ["cli/main.ts"],
    outdir: "dist/cli",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    external: ["miniflare"],
    // Bundled CommonJS, such as undici, requires Node's own modules.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
  });
  writeLicences("server", Object.keys({ ...worker.metafile.inputs, ...cli.metafile.inputs }));

  cpSync("migrations", "dist/migrations", { recursive: true, filter: (path) => !path.endsWith("meta") });
  // The server starts without a dashboard, but not without its folder.
  mkdirSync("dist/web", { recursive: true });
}
