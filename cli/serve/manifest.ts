import { readFileSync } from "node:fs";
import { join } from "node:path";

/** What `serve` needs of wrangler.toml. The build writes it, so that wrangler itself need not be installed. */
export interface WorkerManifest {
  name: string;
  compatibilityDate: string;
  compatibilityFlags: string[];
  database: { binding: string; name: string };
  durableObjects: { name: string; class_name: string }[];
  assets: { binding: string; notFoundHandling: "single-page-application" | "404-page" | "none" };
}

/** The bundle puts this module in dist/cli. */
export const DIST = join(import.meta.dirname, "..");

export function readManifest(dist: string): WorkerManifest {
  return JSON.parse(readFileSync(join(dist, "worker", "manifest.json"), "utf8"));
}
