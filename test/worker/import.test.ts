import { runInDurableObject } from "cloudflare:test";
import { describe, expect, it } from "vitest";
import { MIB, newEndpoint, noise, refusal, streamOf } from "./support/client.ts";
import { databaseWith } from "./support/faults.ts";
import { connect } from "./support/socket.ts";

const REPLY = {
  target: "http://localhost:3000/",
  status: 500,
  error: null,
  duration_ms: 4,
  headers: { a: "b" },
  body: "No.",
  body_truncated: false,
  replied_at: "2020-02-03T04:05:07.000Z",
};
const KEPT = {
  received_at: "2020-02-03T04:05:06.789Z",
  method: "PUT",
  path: "/a%2Fb/",
  query: "x=1&x=%zz",
  headers: { "x-github-event": "push", ["__proto__"]: "é" },
  ip: "203.0.113.7",
  response_status: 202,
  reply: REPLY,
};

const lineOf = (changes) => `${JSON.stringify({ id: "first", ...KEPT, ...changes })}\n`;
const post = (endpoint, body, options) => endpoint.api("requests/", { key: endpoint.key, body, ...options });
const add = (endpoint, changes, body = "", options = {}) =>
  post(endpoint, Buffer.concat([lineOf(changes), body].map((part) => Buffer.from(part))), options);

describe("an imported request", () => {
  it("keeps its head, gets the next seq and its labels, and is marked, also on a socket", async () => {
    const endpoint = await newEndpoint();
    expect(await endpoint.capture("{}")).toMatchObject({ imported: false, original_id: null });
    const socket = await connect(endpoint);
    const response = await add(endpoint, { seq: 40 }, '{\n"a":1}');
    expect([response.status, await response.json()]).toMatchObject([201, { seq: 2, imported: true }]);
    const stored = await endpoint.read("requests/2/");
    expect(stored).toMatchObject({ ...KEPT, original_id: "first", imported: true, provider: "github", body: { a: 1 } });
    expect(Object.keys(stored.headers)).toEqual(Object.keys(KEPT.headers));
    await socket.seen(1);
    expect(socket.messages()).toMatchObject([{ request: { seq: 2, imported: true } }]);
  });

  it.each([0, 70_000, 2 * MIB + 1])("keeps %i bytes and its time, whatever json_only says", async (size) => {
    const endpoint = await newEndpoint({ json_only: true });
    const [line, bytes] = [lineOf({ reply: undefined, received_at: "2020-02-03T06:05:06.789+02:00" }), noise(size)];
    const parts = [
      line.slice(0, 9),
      Buffer.concat([Buffer.from(line.slice(9)), bytes.subarray(0, 5)]),
      bytes.subarray(5),
    ];
    expect((await post(endpoint, streamOf(...parts))).status).toBe(201);
    expect((await endpoint.bytes(1)).equals(bytes)).toBe(true);
    expect(await endpoint.read("requests/1/")).toMatchObject({ received_at: KEPT.received_at, reply: null });
  });

  it("is taken once by each endpoint, and not by the one that captured it", async () => {
    const [source, copy] = [await newEndpoint(), await newEndpoint()];
    const { id } = await source.capture("{}");
    await refusal(add(source, { id }), 409, "already_imported");
    const answers = await Promise.all([1, 2].map(() => add(copy, { id }, noise(MIB))));
    expect(answers.map(({ status }) => status).sort()).toEqual([201, 409]);
    expect(await copy.read()).toMatchObject({ request_count: 1, last_seq: 1 });
    expect((await copy.bytes(1)).length).toBe(MIB);
    const bodies = await runInDurableObject(copy.hub(), (_, { storage }) => [
      ...storage.sql.exec("SELECT * FROM bodies"),
    ]);
    expect(bodies).toHaveLength(1);
  });

  it("counts as added when the database's first answer is lost", async () => {
    const endpoint = await newEndpoint();
    const DB = databaseWith(async (run, attempt) => {
      const results = await run();
      if (attempt === 1) throw new Error("Network connection lost.");
      return results;
    });
    expect((await add(endpoint, {}, "", { bindings: { DB } })).status).toBe(201);
    expect((await endpoint.read()).request_count).toBe(1);
  });

  it("needs the key, even on a link endpoint", async () => {
    await refusal(add(await newEndpoint(), {}, "", { key: undefined }), 401, "key_required");
  });

  it.each([
    ["id", ""],
    ["received_at", "yesterday"],
    ["received_at", "9999-12-31T23:59:59-12:00"],
    ["method", "GET /"],
    ["path", "a"],
    ["path", "/a?b"],
    ["query", "a\r\nb"],
    ["headers", { "X-Upper": "a" }],
    ["headers", { "a b": "c" }],
    ["headers", { a: "b\r\nc: d" }],
    ["headers", { a: "é".repeat(210_000) }],
    ["reply", { ...REPLY, body: "x".repeat(16_385) }],
  ])("is refused for its %s (%#)", async (field, value) => {
    const sentence = await refusal(add(await newEndpoint(), { [field]: value }), 400, "invalid_import");
    expect(sentence).toContain(`field ${field}`);
  });

  it.each([
    ["no line feed", () => lineOf().trim(), 400, "invalid_import"],
    ["an endless first line", () => `${" ".repeat(MIB)}${lineOf()}`, 400, "invalid_import"],
    ["a first line that is not JSON", () => "{\n}", 400, "invalid_json"],
    ["half a body", () => streamOf(lineOf(), "half", new Error("Gone.")), 400, "body_incomplete"],
    ["a body past the limit", () => lineOf() + "x".repeat(11), 413, "body_too_large"],
  ])("is not stored with %s", async (_, body, status, code) => {
    const endpoint = await newEndpoint();
    await refusal(post(endpoint, body(), { bindings: { MAX_BODY_BYTES: 10 } }), status, code);
    expect((await endpoint.read()).last_seq).toBe(0);
  });
});
