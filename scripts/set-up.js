// Runs after every install, on the host's Node.
import { randomBytes } from "node:crypto";
import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { markInstalled } from "./installed.js";

if (!existsSync(".dev.vars")) {
  writeFileSync(".dev.vars", '# Read by `wrangler dev` alone, and never deployed.\nMODE="local"\n', { mode: 0o600 });
}

if (!/^\s*DEPLOYMENT_KEY\s*=/m.test(readFileSync(".dev.vars", "utf8"))) {
  const key = randomBytes(32).toString("hex");
  appendFileSync(".dev.vars", `\n# Encrypts signing secrets. Another key cannot read them.\nDEPLOYMENT_KEY="${key}"\n`);
}

markInstalled();
