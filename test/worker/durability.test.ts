import { describe, expect, it } from "vitest";
import { newEndpoint, range, refusal } from "./support/client.ts";
import { databaseWith, hubsWith, watchLog } from "./support/faults.ts";

const failure = (message, marks = {}) => Object.assign(new Error(message), marks);

describe("capture", () => {
  it("numbers a burst without a gap or a repeat, for each endpoint apart", async () => {
    const endpoints = [await newEndpoint(), await newEndpoint()];
    await Promise.all(range(1, 40).flatMap((n) => endpoints.map((endpoint) => endpoint.send(`[${n}]`))));
    for (const endpoint of endpoints) {
      const requests = await endpoint.read("requests/");
      expect(requests.map(({ seq }) => seq)).toEqual(range(1, 40).reverse());
      expect(new Set(requests.map(({ body }) => body[0])).size).toBe(40);
      expect(await endpoint.read()).toMatchObject({ request_count: 40, last_seq: 40 });
    }
  });

  it("makes one call to D1", async () => {
    const attempts = [];
    const DB = databaseWith((run, attempt) => attempts.push(attempt) && run());
    const prepare = DB.prepare;
    // A statement that is run alone never reaches `batch`.
    DB.prepare = (query) => {
      const statement = prepare(query);
      const bind = (...values) => Object.assign(statement.bind(...values), { run: 0, all: 0, raw: 0, first: 0 });
      return { bind };
    };
    expect((await (await newEndpoint()).send("{}", { bindings: { DB } })).status).toBe(200);
    expect(attempts).toEqual([1]);
  });

  it("stores a request once when D1 commits and its answer is lost", async () => {
    const endpoint = await newEndpoint();
    const DB = databaseWith(async (run, attempt) => {
      const results = await run();
      if (attempt === 3) return results;
      if (attempt === 2) await endpoint.send('["between"]');
      throw failure("D1_ERROR: Network connection lost.");
    });
    expect((await endpoint.send('["retried"]', { bindings: { DB } })).status).toBe(200);
    expect(await endpoint.read("requests/")).toMatchObject([
      { seq: 2, body: ["between"] },
      { seq: 1, body: ["retried"] },
    ]);
    expect(await endpoint.read()).toMatchObject({ request_count: 2, last_seq: 2 });
  });

  it.each([
    ["D1_ERROR: Network connection lost.", 3],
    ["D1_ERROR: D1 DB is overloaded.", 1],
  ])("answers 503 to %j after %i attempts", async (message, expected) => {
    const endpoint = await newEndpoint();
    const log = watchLog();
    let attempts = 0;
    const DB = databaseWith(async (_, attempt) => {
      attempts = attempt;
      throw failure(message);
    });
    const response = await endpoint.send("{}", { bindings: { DB } });
    await refusal(response, 503, "unavailable");
    expect([response.headers.get("retry-after"), attempts]).toEqual(["5", expected]);
    expect(log).toMatchObject([{ during: "request", reason: "D1_ERROR" }]);
  });

  it.each([
    [{}, 1],
    [{ retryable: true }, 3],
    [{ retryable: true, overloaded: true }, 1],
  ])("succeeds though the hand-off fails with %j, in %i attempts", async (marks, expected) => {
    const endpoint = await newEndpoint();
    const log = watchLog();
    let attempts = 0;
    const HUBS = hubsWith(async () => {
      attempts++;
      throw failure("The object is away.", marks);
    });
    expect((await endpoint.capture("{}", { bindings: { HUBS } })).seq).toBe(1);
    expect(attempts).toBe(expected);
    expect(log).toMatchObject([{ during: "hand-off" }]);
  });
});

describe("the log", () => {
  it("holds nothing that an error quotes", async () => {
    const endpoint = await newEndpoint();
    const log = watchLog();
    const fail = async () => {
      throw failure(`SQLITE_FULL for ${endpoint.slug}\n    at ${endpoint.key}`);
    };
    const DB = { prepare: () => ({ bind: () => ({ raw: fail }) }) };
    await refusal(endpoint.api("", { key: endpoint.key, bindings: { DB } }), 503, "unavailable");
    expect(log).toMatchObject([{ error: "Error", reason: "SQLITE_FULL", frames: expect.any(Array) }]);
    for (const secret of [endpoint.slug, endpoint.key]) expect(JSON.stringify(log)).not.toContain(secret);
  });
});
