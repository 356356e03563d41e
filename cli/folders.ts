import { createHash } from "node:crypto";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";

/** `xdgDefault` is the folder under the home folder that `variable` replaces. */
function platformFolder(variable: string, xdgDefault: string): string {
  const { [variable]: chosen, LOCALAPPDATA } = process.env;
  if (chosen && isAbsolute(chosen)) return chosen;
  if (process.platform === "darwin") return join(homedir(), "Library", "Application Support");
  if (process.platform === "win32" && LOCALAPPDATA) return LOCALAPPDATA;
  return join(homedir(), xdgDefault);
}

export function dataFolder(): string {
  return join(platformFolder("XDG_DATA_HOME", ".local/share"), "hookdiff");
}

export function stateFolder(): string {
  return join(platformFolder("XDG_STATE_HOME", ".local/state"), "hookdiff");
}

export function configFolder(): string {
  return join(platformFolder("XDG_CONFIG_HOME", ".config"), "hookdiff");
}

/** For a file that belongs to a slug or a target, either of which can be a secret. */
export function hashedName(...parts: string[]): string {
  return `${createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 32)}.json`;
}
