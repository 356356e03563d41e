import { evictDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, it, onTestFinished } from "vitest";
import { runTransform } from "../../core/transform/transform.ts";
import {
  ingestAnswerSchema,
  MAX_EVENT_BYTES,
  MAX_UNANSWERED_BYTES,
  MAX_UNANSWERED_EVENTS,
  publishedSchema,
} from "../../core/wire/event.ts";
import { PING } from "../../core/wire/heartbeat.ts";
import { CLAIM_LIFE_MS } from "../../worker/capture/claims.ts";
import { Ingest } from "../../worker/publishing/ingest.ts";
import { call, MIB, newEndpoint, range, refusal, streamOf } from "./support/client.ts";
import { databaseWith, hubsWith, watchLog, withoutRequestsTable } from "./support/faults.ts";
import { change, signingEndpoint, verdicts } from "./support/signing.ts";
import { connect, upgrade } from "./support/socket.ts";

const event = (data, idempotency_key) => JSON.stringify({ event_type: "order.paid", data, idempotency_key });
const publish = (endpoint, body, options = {}) => endpoint.api("events/", { key: endpoint.key, body, ...options });
const published = async (...args) => publishedSchema.parse(await (await publish(...args)).json());
const dataOf = async (endpoint) => (await endpoint.read("requests/?order=oldest")).map(({ body }) => body.data);

describe("a published event", () => {
  it("is stored in its envelope, as written, with none of the caller's headers", async () => {
    const endpoint = await newEndpoint();
    const feed = await connect(endpoint);
    const data = '{"b":1311768467463790321,"2":2.50,"1":[1e400,null],"__proto__":"é"}';
    const response = await publish(endpoint, `{"data": ${data}, "event_type": "order.paid"}`, {
      headers: { "x-a": "1" },
    });
    const { id, created_at, ...rest } = publishedSchema.parse(await response.json());
    expect([response.status, rest]).toEqual([201, { seq: 1, event_type: "order.paid", duplicate: false }]);
    expect(String(await endpoint.bytes(id))).toBe(
      `{"id":"${id}","event_type":"order.paid","created_at":"${created_at}","data":${data}}`,
    );
    const stored = await (await call(response.headers.get("location"))).json();
    expect(stored).toMatchObject({ id, received_at: created_at, event_type: "order.paid", ip: null, published: true });
    expect(stored.headers).toEqual({ "content-type": "application/json" });
    expect(await feed.seen(1)).toEqual([1]);
  });

  it("is subject to none of the rules for hooks", async () => {
    const endpoint = await signingEndpoint(
      { on_invalid: "reject" },
      { response: { fail_first: 1 }, require_auth: true },
    );
    expect((await publish(endpoint, event(null))).status).toBe(201);
    await change(endpoint, { signature: { provider: "github", secret: "new", on_invalid: "flag" } });
    expect(await verdicts(endpoint)).toEqual(["unchecked"]);
    expect((await endpoint.send("{}", { key: endpoint.key })).status).toBe(500);
  });

  it("is stored once for its key, even at once or after its request is deleted, for 7 days", async () => {
    const endpoint = await newEndpoint({ deduplicate: {} });
    await endpoint.send("{}", { headers: { "idempotency-key": "a" } });
    const responses = await Promise.all(range(1, 10).map((n) => publish(endpoint, event(n, "a"))));
    expect(responses.map(({ status }) => status).sort()).toEqual([...Array(9).fill(200), 201]);
    const original = await responses.find(({ status }) => status === 201).json();
    for (const response of responses.filter(({ status }) => status === 200)) {
      expect(await response.json()).toEqual({ ...original, duplicate: true });
    }
    await endpoint.api("requests/", { method: "DELETE" });
    const other = JSON.stringify({ event_type: "other", data: 0, idempotency_key: "a" });
    expect(await published(endpoint, other)).toEqual({ ...original, duplicate: true });
    expect(await endpoint.read()).toMatchObject({ last_seq: 2, request_count: 0 });

    await env.DB.prepare("UPDATE claims SET claimed_at = claimed_at - ?").bind(CLAIM_LIFE_MS).run();
    expect(await published(endpoint, other)).toMatchObject({ seq: 3, event_type: "other", duplicate: false });
    expect(await published(endpoint, other)).toMatchObject({ seq: 3, duplicate: true });
  });

  it("is no repeat of itself when D1 commits and its answer is lost", async () => {
    const endpoint = await newEndpoint();
    const DB = databaseWith(async (run, attempt) => {
      const results = await run();
      if (attempt === 1) throw new Error("D1_ERROR: Network connection lost.");
      return results;
    });
    expect(await published(endpoint, event(1, "a"), { bindings: { DB } })).toMatchObject({ seq: 1, duplicate: false });
    expect(await dataOf(endpoint)).toEqual([1]);
  });

  it("needs the key and a valid event within the limit", async () => {
    const endpoint = await newEndpoint();
    await refusal(publish(endpoint, event(1), { key: undefined }), 401, "key_required");
    await refusal(publish(endpoint, "{"), 400, "invalid_json");
    expect(await refusal(publish(endpoint, event(undefined)), 400, "invalid_event")).toContain("data");
    for (const event_type of [" ", "a\nb", 1]) {
      await refusal(publish(endpoint, JSON.stringify({ event_type, data: 1 })), 400, "invalid_event");
    }
    const fullest = event("a".repeat(MAX_EVENT_BYTES - event("").length));
    await refusal(publish(endpoint, `${fullest} `), 413, "body_too_large");
    expect(await published(endpoint, fullest)).toMatchObject({ seq: 1 });
  });
});

describe("the ingest socket", () => {
  async function open(endpoint, query = "", options = { key: endpoint.key }) {
    const { socket, texts, closed } = await connect(endpoint, `ingest${query}`, options);
    async function answers(count) {
      while (texts.length < count)
        await new Promise((resolve) => socket.addEventListener("message", resolve, { once: true }));
      return texts.map((text) => ingestAnswerSchema.parse(JSON.parse(text)));
    }
    return { socket, texts, closed, answers };
  }

  it("stores and answers in the order sent, and stays open after a bad event", async () => {
    const endpoint = await newEndpoint();
    const feed = await connect(endpoint);
    const { socket, answers } = await open(endpoint);
    const odd = [event(0, "a"), "{", event("a".repeat(MAX_EVENT_BYTES)), "[]", Buffer.from(event(-1, "a"))];
    for (const message of [...odd, ...range(1, 30).map((n) => event(n))]) socket.send(message);
    const all = await answers(35);
    const stored = await endpoint.read("requests/?order=oldest");
    const acks = stored.map(({ id, seq }) => ({ type: "ack", id, seq }));
    const errors = ["invalid_json", "body_too_large", "invalid_event"].map((code) => ({
      type: "error",
      code,
      error: expect.any(String),
    }));
    expect(all).toEqual([acks[0], ...errors, { ...acks[0], duplicate: true }, ...acks.slice(1)]);
    expect(await dataOf(endpoint)).toEqual(range(0, 30));
    expect(await feed.seen(31)).toEqual(range(1, 31));
  });

  it("is for the owner, by key or ticket", async () => {
    const endpoint = await newEndpoint();
    const ticket = async (key) =>
      `?ticket=${(await (await endpoint.api("tickets/", { method: "POST", key })).json()).ticket}`;
    await refusal(upgrade(endpoint, "ingest"), 401, "key_required");
    await refusal(upgrade(endpoint, `ingest${await ticket()}`), 401, "ticket_invalid");
    await refusal(call(`/ws/endpoints/${endpoint.slug}/ingest`, { key: endpoint.key }), 426, "upgrade_required");
    const { socket, answers } = await open(endpoint, await ticket(endpoint.key), {});
    socket.send(event(1));
    expect(await answers(1)).toMatchObject([{ type: "ack", seq: 1 }]);
  });

  it("gets no feed, outlives hibernation and ends with the endpoint, while other sockets publish nothing", async () => {
    const endpoint = await newEndpoint();
    await endpoint.send("{}");
    const feed = await connect(endpoint, "", { key: endpoint.key });
    const { socket, texts, answers, closed } = await open(endpoint);
    feed.socket.send(event("ignored"));
    await endpoint.send("{}");
    await endpoint.api("requests/", { method: "DELETE" });
    await evictDurableObject(endpoint.hub());
    socket.send(PING);
    socket.send(event("taken"));
    expect(await answers(1)).toMatchObject([{ type: "ack", seq: 3 }]);
    expect(await dataOf(endpoint)).toEqual(["taken"]);
    await endpoint.api("", { method: "DELETE", key: endpoint.key });
    expect([await closed, texts.slice(1)]).toEqual([1000, ['{"type":"endpoint.deleted"}']]);
  });

  it("gives no ack for an event that could not be stored", async () => {
    const endpoint = await newEndpoint();
    const log = watchLog();
    const { socket, answers } = await open(endpoint);
    await withoutRequestsTable(async () => {
      socket.send(event(1));
      await answers(1);
    });
    socket.send(event(2));
    expect(await answers(2)).toMatchObject([{ code: "unavailable" }, { type: "ack", seq: 1 }]);
    expect(log).toMatchObject([{ during: "ingest" }]);
  });

  /** The runtime decides how far a socket's messages run ahead, so these are handed over directly, in one go. */
  async function flood(endpoint, messages, stored = async () => {}) {
    const { 0: client, 1: server } = new WebSocketPair();
    const answers = [];
    client.addEventListener("message", ({ data }) => void answers.push(JSON.parse(data)));
    const closed = new Promise((resolve) => client.addEventListener("close", ({ code }) => resolve(code)));
    for (const end of [client, server]) end.accept();
    onTestFinished(() => client.close());
    server.serializeAttachment({ publishesTo: endpoint.slug });
    const ingest = new Ingest(env, stored);
    return { server, answers, closed, done: Promise.all(messages.map((message) => ingest.receive(server, message))) };
  }

  it.each([
    ["events", Array(MAX_UNANSWERED_EVENTS - 1).fill("{")],
    ["bytes", ["{".padEnd(MAX_UNANSWERED_BYTES - event(1).length)]],
  ])("answers what it took and closes, past its limit of unanswered %s", async (_, fillers) => {
    const endpoint = await newEndpoint();
    const { answers, closed, done } = await flood(endpoint, [...fillers, event(1), event(2), event(3)]);
    expect(await closed).toBe(1013);
    await done;
    expect(answers.slice(fillers.length)).toMatchObject([{ type: "ack" }, { code: "too_many_events" }]);
    expect(await dataOf(endpoint)).toEqual([1]);
  });

  it("stores what arrived before the socket closed, though the hand-off fails", async () => {
    const endpoint = await newEndpoint();
    const log = watchLog();
    const { server, done } = await flood(endpoint, [event(1)], () => Promise.reject(new Error("Away.")));
    server.close();
    await done;
    expect([await dataOf(endpoint), log]).toMatchObject([[1], [{ during: "hand-off" }]]);
  });
});

describe("an endpoint with require_auth", () => {
  it.each([2, 2 * MIB])("stores nothing of a hook of %i bytes without its key", async (size) => {
    const [endpoint, other] = [await newEndpoint({ require_auth: true, json_only: true }), await newEndpoint()];
    const calls = [];
    const bindings = { HUBS: hubsWith((run, method) => calls.push(method) && run()) };
    await refusal(endpoint.send(Buffer.alloc(size), { bindings }), 401, "key_required");
    await refusal(endpoint.send("{}".padEnd(size), { bindings, key: other.key }), 401, "key_invalid");
    expect([calls, (await endpoint.read()).last_seq]).toEqual([[], 0]);
    expect(await endpoint.capture("{}".padEnd(size), { key: endpoint.key })).toMatchObject({ seq: 1, body_size: size });
  });

  it.each([true, false])(
    "set to %s keeps no header that holds a key, and keeps other credentials",
    async (require_auth) => {
      const endpoint = await newEndpoint({ require_auth });
      const { headers } = await endpoint.capture(undefined, {
        key: endpoint.key,
        headers: { "x-key": endpoint.key, "x-a": "1" },
      });
      expect(headers).toEqual({ "x-a": "1" });
      await change(endpoint, { require_auth: false });
      expect((await endpoint.capture(undefined, { key: "theirs" })).headers).toEqual({
        authorization: "Bearer theirs",
      });
    },
  );
});

describe("a body that is too large", () => {
  const small = { MAX_BODY_BYTES: 10 };
  const body = "a".repeat(11);

  it("is counted in the statistics, each of a flood once", async () => {
    const endpoint = await newEndpoint();
    const options = { bindings: small };
    const sent = [endpoint.send(streamOf(body), options), publish(endpoint, body, options)];
    sent.push(...range(1, 10).map(() => endpoint.send(body, { ...options, headers: { "content-length": "11" } })));
    for (const pending of sent) await refusal(pending, 413, "body_too_large");
    expect((await endpoint.read("stats/")).totals).toMatchObject({ too_large: 12 });
  });

  it("is refused all the same if there is nobody to count it", async () => {
    const endpoint = await newEndpoint();
    const log = watchLog();
    await refusal(call("/hooks/unknown/", { body, bindings: small }), 413, "body_too_large");
    expect(log).toEqual([]);
    await refusal(endpoint.send(body, { bindings: { ...small, HUBS: null } }), 413, "body_too_large");
    expect(log).toMatchObject([{ during: "refusal" }]);
  });
});

describe("a transform in the Worker's runtime", () => {
  const run = (expression) => runTransform(expression, { body: { a: "x1" }, request: {} });

  it("runs, and is stopped by its count", async () => {
    const expression = "[$match(a, /[0-9]/).match ?? 0, $base64encode(a), 9007199254740992 + 1, $pad(?, 3)(a)]";
    expect(await run(expression)).toBe('["1","eDE=",9007199254740993,"x1 "]');
    await expect(run("$match($pad('', 100000, 'a'), /a*b|a/)")).rejects.toThrow("steps");
  });
});
