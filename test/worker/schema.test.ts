import { env } from "cloudflare:workers";
import { getTableConfig } from "drizzle-orm/sqlite-core";
import { describe, expect, it } from "vitest";
import * as schema from "../../worker/db/schema.ts";
import { call, newEndpoint } from "./support/client.ts";

const rowsOf = async (query, ...values) =>
  (
    await env.DB.prepare(query)
      .bind(...values)
      .all()
  ).results;

describe("the migrated database", () => {
  it.each(Object.values(schema).map(getTableConfig))("has the indexes and references of $name", async (table) => {
    for (const { config } of table.indexes) {
      const columns = await rowsOf(`PRAGMA index_info(${config.name})`);
      expect(columns.map(({ name }) => name)).toEqual(config.columns.map(({ name }) => name));
    }
    // Rebuilding a table drops it, and a cascade would then empty the tables that refer to it.
    const declared = table.foreignKeys.map((key) => ({
      table: getTableConfig(key.reference().foreignTable).name,
      on_delete: "NO ACTION",
    }));
    expect(await rowsOf(`PRAGMA foreign_key_list(${table.name})`)).toMatchObject(declared);
  });

  it("answers the routes' queries from indexes, with no scan or sort", async () => {
    const endpoint = await newEndpoint();
    const queries = [];
    const prepare = (query) => ({
      bind: (...values) => queries.push([query, ...values]) && env.DB.prepare(query).bind(...values),
    });
    const options = { key: endpoint.key, bindings: { DB: { prepare, batch: (all) => env.DB.batch(all) } } };
    const { id } = await endpoint.capture("{}", options);
    await call("/api/endpoints/", options);
    const searches = ["event_type=a", "event_type=", "subject=1&event_type=a", "q=a", "q=a&subject=1", "filter={}"];
    const lists = ["", "view=summary", "order=oldest", "order=oldest&q=a", ...searches].map(
      (query) => `requests/?${query}`,
    );
    for (const path of [...lists, "history/?path=a&event_type=", "requests/1/", `requests/${id}/`]) {
      await endpoint.api(path, options);
    }
    const head = { id: "a", received_at: "2026-01-01T00:00:00Z", method: "GET", path: "", query: "", headers: {} };
    expect((await endpoint.api("requests/", { ...options, body: `${JSON.stringify(head)}\n` })).status).toBe(201);
    await endpoint.api("", { ...options, method: "PATCH", json: { deduplicate: {} } });
    await endpoint.capture("{}", { ...options, headers: { "idempotency-key": "a" } });
    const event = { event_type: "a", data: 1, idempotency_key: "a" };
    expect((await endpoint.api("events/", { ...options, json: event })).status).toBe(201);
    for (const path of ["requests/1/", ""]) await endpoint.api(path, { ...options, method: "DELETE" });

    expect(queries.length).toBeGreaterThan(15);
    for (const [query, ...values] of queries) {
      const plan = await rowsOf(`EXPLAIN QUERY PLAN ${query}`, ...values);
      expect(plan.map(({ detail }) => detail).join("\n"), query).not.toMatch(/SCAN|TEMP B-TREE/);
      const index = /"subject_id" =/.test(query) ? "subject_id=?" : /"event_type" IS/.test(query) && "event_type=?";
      if (index) expect(plan[0].detail, query).toContain(`${index} AND seq>? AND seq<?`);
    }
  });
});
