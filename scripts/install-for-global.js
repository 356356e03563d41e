// Before it builds a package from git, npm installs that package's tools. Under --global it installs none, and without
// --install-links it also leaves the global folder pointing at its temporary clone, which it then removes.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

const { npm_config_global, npm_config_install_links } = process.env;

if (npm_config_global === "true" && !existsSync("node_modules")) {
  if (npm_config_install_links !== "true") {
    console.error("To install hookdiff globally from its source, add --install-links to the command.");
    process.exit(1);
  }
  execSync("npm ci --global=false --location=project --prefix=. --include=dev --no-audit --no-fund --loglevel=error", {
    stdio: "inherit",
  });
}
