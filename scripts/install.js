// Plain JavaScript with no dependencies: this runs on the host's Node, before anything is installed.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { isInstalled } from "./installed.js";

if (!isInstalled()) {
  console.error("Installing dependencies…");
  const command = existsSync("node_modules") ? "install --no-save" : "ci";
  // The host's Node may be too old for some packages, and npm would warn of each; they run on the Node it installs.
  const { status } = spawnSync(`npm ${command} --include=dev --no-audit --no-fund --loglevel=error`, {
    shell: true,
    stdio: "inherit",
  });
  if (status !== 0) process.exit(status ?? 1);
}

await import("./set-up.js");
