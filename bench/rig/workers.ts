import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { readManifest } from "../../cli/serve/manifest.ts";
import { migrate } from "../../cli/serve/migrate.ts";
import { miniflareOptions } from "../../cli/serve/runtime.ts";

export const DIST = join(import.meta.dirname, "../../dist");

/** A Worker on workerd's own socket, with nothing in front of it. */
export interface Running extends AsyncDisposable {
  url: string;
  miniflare: Miniflare;
}

export interface Folder extends Disposable {
  path: string;
}

export function tempFolder(): Folder {
  const path = mkdtempSync(join(tmpdir(), "hookdiff-bench-"));
  return { path, [Symbol.dispose]: () => rmSync(path, { recursive: true, force: true }) };
}

/** The baseline: a Worker that reads the body and stores nothing. */
export async function startFloor(): Promise<Running> {
  const { compatibilityDate, compatibilityFlags } = readManifest(DIST);
  const script = `export default {
    async fetch(request) {
      await request.arrayBuffer();
      return Response.json({ success: true });
    },
  };`;
  const unsafeDirectSockets = [{ host: "127.0.0.1", port: 0 }];
  const worker = { compatibilityDate, compatibilityFlags, modules: true, script, unsafeDirectSockets };
  const miniflare = new Miniflare(convertV4MiniflareOptions({ cf: false, ...worker }));
  const { origin: url } = await miniflare.unsafeGetDirectURL();
  return { url, miniflare, [Symbol.asyncDispose]: () => miniflare.dispose() };
}

/** The built Worker, configured as `hookdiff serve` does it. `probed` adds the counters of probe.js, and an inspector. */
export async function startHookdiff({ data, probed }: { data?: string; probed?: boolean } = {}): Promise<Running> {
  const scratch = tempFolder();
  const dist = join(scratch.path, "dist");
  cpSync(DIST, dist, { recursive: true });
  if (probed) {
    await build({
      entryPoints: [join(import.meta.dirname, "probe.js")],
      outfile: join(dist, "worker", "index.js"),
      bundle: true,
      format: "esm",
      external: ["cloudflare:*", "node:*"],
    });
  }
  const variables = { MODE: "local", DEPLOYMENT_KEY: "a key for benchmarks and nothing else" };
  const options = miniflareOptions(dist, { data: data ?? join(scratch.path, "data"), hosted: false, variables });
  process.env.MINIFLARE_WORKERD_V8_FLAGS = probed ? "--expose-gc" : "";
  const miniflare = new Miniflare({ ...options, ...(probed && { inspectorPort: 0 }) });
  const { name, database } = readManifest(dist);
  await migrate(await miniflare.getD1Database(database.binding), join(dist, "migrations"));
  const { origin: url } = await miniflare.unsafeGetDirectURL(name);
  return { url, miniflare, [Symbol.asyncDispose]: () => miniflare.dispose().finally(scratch[Symbol.dispose]) };
}
