import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Failure } from "../failure.ts";

/** The key that encrypts signing secrets, made on the first start. The caller holds the data folder's lock. */
export function deploymentKey(data: string): string {
  if (process.env.HOOKDIFF_DEPLOYMENT_KEY) return process.env.HOOKDIFF_DEPLOYMENT_KEY;
  const file = join(data, "deployment.key");
  try {
    if (!existsSync(file)) {
      // A rename makes it appear whole or not at all.
      writeFileSync(`${file}.new`, `${randomBytes(32).toString("hex")}\n`, { mode: 0o600, flush: true });
      renameSync(`${file}.new`, file);
    }
    return readFileSync(file, "utf8").trim();
  } catch (error) {
    throw new Failure(`Cannot use the key in ${file} (${(error as Error).message}). Check its owner and permissions.`);
  }
}
