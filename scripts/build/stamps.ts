import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Inside dist, so that removing dist forgets what was built. */
const STAMPS = "dist/.stamps";

function filesIn(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

/** Content rather than times, which a checkout resets. */
export function fingerprint(sources: string[]): string {
  const hash = createHash("sha256");
  for (const file of sources.flatMap(filesIn)) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest("hex");
}

export function isBuilt(part: string, digest: string, output: string): boolean {
  const stamp = join(STAMPS, part);
  return existsSync(output) && existsSync(stamp) && readFileSync(stamp, "utf8") === digest;
}

export function markUnbuilt(part: string): void {
  rmSync(join(STAMPS, part), { force: true });
}

export function markBuilt(part: string, digest: string): void {
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(join(STAMPS, part), digest);
}
