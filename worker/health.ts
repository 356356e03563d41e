import { getTableColumns, getTableName, type Table } from "drizzle-orm";
import { requireSoundConfig } from "./config.ts";
import * as schema from "./db/schema.ts";
import type { RouteContext } from "./env.ts";

export function checkHealth(c: RouteContext): Response {
  return c.json({ status: "ok" });
}

/** Fails if a column is missing. Drizzle's own select would not: SQLite takes an unknown quoted name for a string. */
function probe(table: Table): string {
  const name = getTableName(table);
  const columns = Object.values(getTableColumns(table)).map((column) => `"${name}"."${column.name}"`);
  return `SELECT ${columns.join(", ")} FROM "${name}" LIMIT 0`;
}

export async function checkReadiness(c: RouteContext): Promise<Response> {
  requireSoundConfig(c.env);
  await c.env.DB.batch(Object.values(schema).map((table) => c.env.DB.prepare(probe(table))));
  return c.json({ status: "ok" });
}
