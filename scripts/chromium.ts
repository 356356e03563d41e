import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];

export function placesOnPath(command: string): string[] {
  return (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, command));
}

/** CHROME_PATH, else a browser on PATH, else one that Playwright installed. */
export function locateChromium(): string | undefined {
  const chosen = process.env.CHROME_PATH;
  if (chosen) {
    if (!existsSync(chosen)) throw new Error(`CHROME_PATH is ${chosen}, and there is no such file.`);
    return chosen;
  }
  return [...COMMANDS.flatMap(placesOnPath), chromium.executablePath()].find((path) => existsSync(path));
}

export function findChromium(): string {
  const path = locateChromium();
  if (!path) throw new Error("No Chromium was found. Set CHROME_PATH, or run `npm test`, which installs one.");
  return path;
}
