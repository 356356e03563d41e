import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";

function platformDataFolder(): string {
  const { XDG_DATA_HOME, LOCALAPPDATA } = process.env;
  if (XDG_DATA_HOME && isAbsolute(XDG_DATA_HOME)) return XDG_DATA_HOME;
  if (process.platform === "darwin") return join(homedir(), "Library", "Application Support");
  if (process.platform === "win32" && LOCALAPPDATA) return LOCALAPPDATA;
  return join(homedir(), ".local", "share");
}

export function dataFolder(): string {
  return join(platformDataFolder(), "hookdiff");
}
