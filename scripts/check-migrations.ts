// Fails when the schema has a change that no migration holds.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import * as schema from "../worker/db/schema.ts";

// drizzle-kit's ES module build calls `require`, so it only loads as CommonJS.
const kit: typeof import("drizzle-kit/api") = createRequire(import.meta.url)("drizzle-kit/api");

const newest = readdirSync("migrations/meta")
  .filter((name) => name.endsWith("_snapshot.json"))
  .sort()
  .at(-1);
const migrated = JSON.parse(readFileSync(`migrations/meta/${newest}`, "utf8"));
const missing = await kit.generateSQLiteMigration(migrated, await kit.generateSQLiteDrizzleJson(schema));

if (missing.length > 0) {
  console.error(`The migrations lack these changes to the schema:\n\n${missing.join("\n")}\n`);
  console.error("Run `npm run migrations:generate -- --name what_changed`.");
  process.exit(1);
}
