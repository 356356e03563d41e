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
    for (const path of ["requests/", "requests/?view=summary", "requests/1/", `requests/${id}/`]) {
      await endpoint.api(path, options);
    }
    for (const path of ["requests/1/", ""]) await endpoint.api(path, { ...options, method: "DELETE" });

    expect(queries.length).toBeGreaterThan(15);
    for (const [query, ...values] of queries) {
      const plan = await rowsOf(`EXPLAIN QUERY PLAN ${query}`, ...values);
      expect(plan.map(({ detail }) => detail).join("\n"), query).not.toMatch(/SCAN|TEMP B-TREE/);
    }
  });
});
