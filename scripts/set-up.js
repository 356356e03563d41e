// Runs after every install, on the host's Node.
import { randomBytes } from "node:crypto";
import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { markInstalled } from "./installed.js";

if (!existsSync(".dev.vars")) {
  const lines = [
    "# Read by `wrangler dev` alone, and never deployed.",
    'MODE="local"',
    "",
    "# A deployment's addresses and gate, in wrangler.toml, do not apply here.",
    ...["PUBLIC_BASE_URL", "HOOKS_BASE_URL", "ACCESS_TEAM_URL", "ACCESS_AUD"].map((name) => `${name}=""`),
  ];
  writeFileSync(".dev.vars", `${lines.join("\n")}\n`, { mode: 0o600 });
}

if (!/^\s*DEPLOYMENT_KEY\s*=/m.test(readFileSync(".dev.vars", "utf8"))) {
  const key = randomBytes(32).toString("hex");
  appendFileSync(".dev.vars", `\n# Encrypts signing secrets. Another key cannot read them.\nDEPLOYMENT_KEY="${key}"\n`);
}

markInstalled();
