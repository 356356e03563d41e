import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { findChromium, locateChromium } from "./chromium.ts";

/** Debian itself: Ubuntu's chromium package is a snap, which does not run in a container. */
function isRootOnDebian(): boolean {
  const release = existsSync("/etc/os-release") ? readFileSync("/etc/os-release", "utf8") : "";
  return process.getuid?.() === 0 && /^ID="?debian"?$/m.test(release);
}

if (!locateChromium()) {
  console.error("Installing Chromium for the browser tests…");
  const command = isRootOnDebian()
    ? "apt-get update -qq && apt-get install -qq -y --no-install-recommends chromium fonts-liberation"
    : "playwright install --no-shell chromium";
  execSync(command, { stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
}

console.error(`Browser tests use ${findChromium()}`);
