import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Miniflare } from "miniflare";
import { Failure } from "../failure.ts";

type Database = Awaited<ReturnType<Miniflare["getD1Database"]>>;

/** The table that `wrangler d1 migrations` keeps. */
const CREATE_LEDGER = `CREATE TABLE IF NOT EXISTS d1_migrations (
  id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT UNIQUE, applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL
)`;

export async function migrate(db: Database, folder: string): Promise<void> {
  await db.prepare(CREATE_LEDGER).run();
  const applied = (await db.prepare("SELECT name FROM d1_migrations").raw<[string]>()).flat();
  const known = readdirSync(folder).sort();

  if (applied.some((name) => !known.includes(name))) {
    throw new Failure("This data was written by a newer hookdiff. Upgrade, or choose another folder with --data.");
  }

  for (const name of known.filter((name) => !applied.includes(name))) {
    const statements = readFileSync(join(folder, name), "utf8").split("--> statement-breakpoint");
    // One transaction with its ledger entry, so that a kill leaves a migration wholly done or not begun.
    await db.batch([
      ...statements.map((statement) => db.prepare(statement)),
      db.prepare("INSERT INTO d1_migrations (name) VALUES (?)").bind(name),
    ]);
  }
}
