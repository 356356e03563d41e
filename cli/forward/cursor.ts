import { mkdirSync, openSync, readFileSync, renameSync, writeSync } from "node:fs";
import { dirname, join } from "node:path";
import { Failure } from "../failure.ts";
import { hashedName, stateFolder } from "../folders.ts";

/** The stored format. `endpoint_id` tells a new endpoint from an old one of the same slug, as after a fresh start. */
interface Position {
  version: 1;
  endpoint_id: string;
  seq: number;
}

export interface Cursor {
  /** Missing on a first run. */
  read(): Position | undefined;
  save(endpointId: string, seq: number): void;
}

/** Every position is padded to this, so that it wholly covers the one before. */
const FILE_BYTES = 100;

/** One file for each server, endpoint and target. */
export function openCursor(server: string, slug: string, target: URL): Cursor {
  const file = join(stateFolder(), "cursors", hashedName(server, slug, target.href));
  const draft = `${file}.${process.pid}`;
  let saved: number | undefined;
  let opened: number | undefined;

  return {
    read() {
      try {
        const position = JSON.parse(readFileSync(file, "utf8")) as Position;
        if (Number.isSafeInteger(position.seq) && position.seq >= 0) return position;
      } catch (error) {
        if (["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code as string)) return undefined;
      }
      throw new Failure(`The saved position in ${file} cannot be read. Say where to start with --from.`);
    },
    // A rename, or one small write in place, leaves the old position or the new one wherever the process is killed.
    save(endpoint_id, seq) {
      if (seq === saved) return;
      saved = seq;
      try {
        const text = JSON.stringify({ version: 1, endpoint_id, seq } satisfies Position).padEnd(FILE_BYTES);
        if (opened !== undefined) return void writeSync(opened, text, 0);
        mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
        opened = openSync(draft, "w", 0o600);
        writeSync(opened, text, 0);
        renameSync(draft, file);
      } catch (error) {
        throw new Failure(
          `The position cannot be saved: ${(error as Error).message}. Set XDG_STATE_HOME to a folder you can write.`,
        );
      }
    },
  };
}
