import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { findChromium, locateChromium, placesOnPath } from "./chromium.ts";

/** Commands that the tests run, and that a slim container lacks. */
const DEBIAN_PACKAGES = { curl: "curl", ps: "procps" };

/** Debian itself: Ubuntu's chromium package is a snap, which does not run in a container. */
function isRootOnDebian(): boolean {
  const release = existsSync("/etc/os-release") ? readFileSync("/etc/os-release", "utf8") : "";
  return process.getuid?.() === 0 && /^ID="?debian"?$/m.test(release);
}

function install(command: string): void {
  console.error(`Installing what the tests need: ${command}`);
  execSync(command, { stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
}

function installWithApt(): void {
  const packages = Object.entries(DEBIAN_PACKAGES)
    .filter(([command]) => !placesOnPath(command).some((path) => existsSync(path)))
    .map(([, name]) => name);
  if (!locateChromium()) packages.push("chromium", "fonts-liberation");
  if (packages.length === 0) return;
  install(`apt-get update -qq && apt-get install -qq -y --no-install-recommends ${packages.join(" ")}`);
}

try {
  if (isRootOnDebian()) installWithApt();
  else if (!locateChromium()) install("playwright install --no-shell chromium");
  console.error(`Browser tests use ${findChromium()}`);
} catch (error) {
  console.error(`${(error as Error).message}\nThe tests need curl, ps and Chromium, on PATH or at CHROME_PATH.`);
  process.exit(1);
}
