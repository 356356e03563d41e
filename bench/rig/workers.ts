import { fork } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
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

async function bundled(file: string): Promise<string> {
  const entryPoints = [join(import.meta.dirname, file)];
  const built = await build({
    entryPoints,
    write: false,
    bundle: true,
    format: "esm",
    external: ["cloudflare:*", "node:*"],
  });
  return built.outputFiles[0]?.text as string;
}

/** A Worker to compare with, under the same settings. Each file says what it does. */
export async function startBaseline(file: "read-only.js" | "insert-only.js"): Promise<Running> {
  const { compatibilityDate, compatibilityFlags } = readManifest(DIST);
  const data = tempFolder();
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      cf: false,
      compatibilityDate,
      compatibilityFlags,
      modules: true,
      script: await bundled(file),
      d1Databases: ["DB"],
      resourcePersistencePath: data.path,
      unsafeDirectSockets: [{ host: "127.0.0.1", port: 0 }],
    }),
  );
  await (await miniflare.getD1Database("DB")).exec("CREATE TABLE requests (body TEXT)");
  const { origin: url } = await miniflare.unsafeGetDirectURL();
  return { url, miniflare, [Symbol.asyncDispose]: () => miniflare.dispose().finally(data[Symbol.dispose]) };
}

/** The address of a Worker behind the listener of `hookdiff serve`, which runs in a process of its own. */
export async function behindListener({ url }: Running, opened: AsyncDisposableStack): Promise<string> {
  const child = fork(join(import.meta.dirname, "listener.ts"), [url]);
  opened.defer(() => child.disconnect());
  return `http://127.0.0.1:${(await once(child, "message"))[0]}`;
}

/** The built Worker, configured as `hookdiff serve` does it. `probed` adds the counters of probe.js, and an inspector. */
export async function startHookdiff({ data, probed }: { data?: string; probed?: boolean } = {}): Promise<Running> {
  const scratch = tempFolder();
  const dist = join(scratch.path, "dist");
  cpSync(DIST, dist, { recursive: true });
  if (probed) writeFileSync(join(dist, "worker", "index.js"), await bundled("probe.js"));
  const variables = { MODE: "local", DEPLOYMENT_KEY: "a key for benchmarks and nothing else" };
  const options = miniflareOptions(dist, { data: data ?? join(scratch.path, "data"), hosted: false, variables });
  process.env.MINIFLARE_WORKERD_V8_FLAGS = probed ? "--expose-gc" : "";
  const miniflare = new Miniflare({ ...options, ...(probed && { inspectorPort: 0 }) });
  const { name, database } = readManifest(dist);
  await migrate(await miniflare.getD1Database(database.binding), join(dist, "migrations"));
  const { origin: url } = await miniflare.unsafeGetDirectURL(name);
  return { url, miniflare, [Symbol.asyncDispose]: () => miniflare.dispose().finally(scratch[Symbol.dispose]) };
}
