import { sql } from "drizzle-orm";
import type { Drift } from "../../core/wire/shape.ts";
import type { Database } from "../db/database.ts";

/** Most requests have none, and cost no write. */
export async function storeDrift(db: Database, byRequestId: Map<string, Drift[]>): Promise<void> {
  const drifted = [...byRequestId].filter(([, drift]) => drift.length > 0);
  if (drifted.length === 0) return;
  const json = JSON.stringify(Object.fromEntries(drifted));
  await db.run(
    sql`UPDATE requests SET drift = found.value FROM json_each(${json}) AS found WHERE requests.id = found.key`,
  );
}
