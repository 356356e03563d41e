// Runs after every install, on the host's Node.
import { existsSync, writeFileSync } from "node:fs";
import { markInstalled } from "./installed.js";

if (!existsSync(".dev.vars")) {
  writeFileSync(".dev.vars", '# Read by `wrangler dev` alone, and never deployed.\nMODE="local"\n', { mode: 0o600 });
}

markInstalled();
