import { database } from "./db/database.ts";
import { endpoints, requests } from "./db/schema.ts";
import { bodyLimit, type RouteContext } from "./env.ts";

export function checkHealth(c: RouteContext): Response {
  return c.json({ status: "ok" });
}

export async function checkReadiness(c: RouteContext): Promise<Response> {
  bodyLimit(c.env);
  const db = database(c.env);
  // These name every column, so they fail on a database that lacks a migration.
  await db.batch([db.select().from(endpoints).limit(0), db.select().from(requests).limit(0)]);
  return c.json({ status: "ok" });
}
