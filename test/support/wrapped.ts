import { cpSync, mkdirSync, mkdtempSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { ROOT, removeFolder } from "./process.ts";

/** A copy of `dist` for `startServer`, whose Worker is this module. It lies in the project, so that it finds Miniflare. */
export async function wrappedDist(wrapper, define = {}) {
  mkdirSync(join(ROOT, ".wrangler"), { recursive: true });
  const path = mkdtempSync(join(ROOT, ".wrangler", "dist-"));
  cpSync(join(ROOT, "dist"), path, { recursive: true });
  await build({
    entryPoints: [wrapper],
    outfile: join(path, "worker", "index.js"),
    bundle: true,
    format: "esm",
    external: ["cloudflare:*", "node:*"],
    define,
  });
  return { path, [Symbol.dispose]: () => removeFolder(path) };
}
