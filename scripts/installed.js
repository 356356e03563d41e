import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

const STAMP = "node_modules/.hookdiff-installed";

function lockDigest() {
  return createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");
}

export function isInstalled() {
  return existsSync(STAMP) && readFileSync(STAMP, "utf8") === lockDigest();
}

export function markInstalled() {
  writeFileSync(STAMP, lockDigest());
}
