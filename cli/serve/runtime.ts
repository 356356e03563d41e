import { join } from "node:path";
import { convertV4MiniflareOptions, Miniflare, type MiniflareOptions } from "miniflare";
import { Failure } from "../failure.ts";
import { DIST, readManifest } from "./manifest.ts";
import { migrate } from "./migrate.ts";
import { publicNetwork } from "./public-network.ts";
import { watchWorkerd } from "./watchdog.ts";

interface RuntimeOptions {
  data: string;
  hosted: boolean;
  variables: Record<string, string>;
}

const DASHBOARD = "dashboard";

/** `dist` is the folder that holds the built Worker and dashboard. */
export function miniflareOptions(dist: string, { data, hosted, variables }: RuntimeOptions): MiniflareOptions {
  const { name, compatibilityDate, compatibilityFlags, database, durableObjects, assets } = readManifest(dist);
  const network = publicNetwork(compatibilityDate);
  return convertV4MiniflareOptions({
    host: "127.0.0.1",
    port: 0,
    cf: false,
    logRequests: false,
    // Miniflare's own port lets a header choose the URL. This makes it foreign, so the Worker's Host check refuses it.
    upstream: "http://miniflare.invalid",
    resourcePersistencePath: data,
    workers: [
      {
        name,
        compatibilityDate,
        compatibilityFlags,
        modulesRoot: join(dist, "worker"),
        modules: [{ type: "ESModule", path: join(dist, "worker", "index.js") }],
        bindings: variables,
        outboundService: hosted ? network.name : undefined,
        d1Databases: { [database.binding]: database.name },
        durableObjects: Object.fromEntries(
          durableObjects.map((object) => [object.name, { className: object.class_name, useSQLite: true }]),
        ),
        // The assets are a Worker of their own, or their router would stand between the socket and this one.
        serviceBindings: { [assets.binding]: DASHBOARD },
        // Miniflare's usual entry rewrites some of a sender's headers and takes orders from others.
        unsafeDirectSockets: [{ host: "127.0.0.1", port: 0 }],
      },
      {
        name: DASHBOARD,
        compatibilityDate,
        modules: true,
        script: "export default {};",
        assets: { directory: join(dist, "web"), assetConfig: { not_found_handling: assets.notFoundHandling } },
      },
      network,
    ],
  });
}

/** Starts the Worker on a migrated database. The result gives its loopback address, which a crash may change. */
export async function startRuntime(options: RuntimeOptions): Promise<() => Promise<URL>> {
  const manifest = readManifest(DIST);
  watchWorkerd();
  const miniflare = new Miniflare(miniflareOptions(DIST, options));
  const database = await miniflare.getD1Database(manifest.database.binding);
  await migrate(database, join(DIST, "migrations")).catch((error: Error) => {
    if (error instanceof Failure) throw error;
    throw new Failure(
      `Cannot open the data in ${options.data} (${error.message}). It may be damaged, or the disk full. Choose another folder with --data.`,
    );
  });

  const workerUrl = (): Promise<URL> => miniflare.unsafeGetDirectURL(manifest.name);
  const readiness = await fetch(new URL("/readyz", await workerUrl()));
  if (!readiness.ok) throw new Failure(((await readiness.json()) as { error: string }).error);
  return workerUrl;
}
