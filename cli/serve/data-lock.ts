import { accessSync, constants, existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { Failure } from "../failure.ts";

const SQLITE_BUSY = 5;

/** SQLite opens a read-only file without complaint, such as one left by sudo, and then every capture would fail. */
function requireWritable(folder: string): void {
  const stores = ["d1", "do"].map((name) => join(folder, name)).filter((store) => existsSync(store));
  const contents = stores.flatMap((store) =>
    readdirSync(store, { recursive: true, encoding: "utf8" }).map((name) => join(store, name)),
  );
  for (const path of [folder, ...stores, ...contents]) accessSync(path, constants.W_OK);
}

/**
 * Creates the data folder and keeps other servers out of it. SQLite's file lock is held by the operating system, so
 * it ends with the process however that dies, and can never be stale.
 */
export function lockDataFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const lock = new DatabaseSync(join(folder, "serve.lock"));
    lock.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    requireWritable(folder);
    // The listener also keeps the connection from being collected, which would release the lock.
    process.on("exit", () => lock.close());
  } catch (error) {
    const { errcode, message } = error as Error & { errcode?: number };
    throw new Failure(
      errcode === SQLITE_BUSY
        ? `Another hookdiff is already using ${folder}. Stop it, or choose another folder with --data.`
        : `Cannot keep data in ${folder} (${message}). Choose another folder with --data.`,
    );
  }
}
