import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { Failure } from "./failure.ts";
import { warn } from "./terminal.ts";

/** For this user alone. A rename makes it appear whole or not at all. `what` is a noun, such as "key". */
export function writePrivateFile(what: string, file: string, content: object): void {
  const draft = `${file}.${process.pid}`;
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(draft, `${JSON.stringify(content)}\n`, { mode: 0o600, flush: true });
    renameSync(draft, file);
  } catch (error) {
    throw new Failure(
      `The ${what} cannot be saved: ${(error as Error).message}. Set XDG_CONFIG_HOME to a folder you can write.`,
    );
  }
}

/** A damaged file must not stop what needs no secret. The parser's own message is withheld, since it quotes the file. */
export function readPrivateFile<T extends { version: 1 }>(
  what: string,
  file: string,
  isWhole: (saved: T) => boolean,
): T | undefined {
  try {
    const saved = JSON.parse(readFileSync(file, "utf8").trim()) as T;
    if (saved.version === 1 && isWhole(saved)) return saved;
  } catch {
    if (!existsSync(file)) return undefined;
  }
  warn(`The ${what} in ${file} is left unused: the file is unreadable, damaged or from a newer hookdiff.`);
  return undefined;
}

export function privateFilesIn(what: string, folder: string): string[] {
  try {
    return readdirSync(folder).filter((name) => name.endsWith(".json"));
  } catch (error) {
    if (!existsSync(folder)) return [];
    throw new Failure(`The saved ${what}s cannot be read: ${(error as Error).message}. Check XDG_CONFIG_HOME.`);
  }
}
