import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { fitReply } from "../../core/client/fit-reply.ts";
import { requestSchema } from "../../core/wire/request.ts";
import { MIB, newEndpoint, noise, refusal } from "./support/client.ts";
import { sendHeld } from "./support/faults.ts";
import { connect } from "./support/socket.ts";

const SHORT = { status: 201, error: null, duration_ms: 12.5 };
const REPLY = { ...SHORT, target: "http://localhost:3000/", headers: { a: "b" }, body: "é\0", body_truncated: false };

const record = (endpoint, id, changes, options) =>
  endpoint.api(`requests/${id}/reply/`, { method: "PUT", json: { ...REPLY, ...changes }, ...options });

describe("an app's reply", () => {
  it("is whole on its request and short on the summary, also in a search", async () => {
    const endpoint = await newEndpoint();
    await endpoint.sendMany(2);
    const headers = { ["__proto__"]: "kept" };
    expect((await record(endpoint, 1, { headers })).status).toBe(204);
    const whole = { ...REPLY, headers, replied_at: expect.any(String) };
    expect(requestSchema.parse(await endpoint.read("requests/1/")).reply).toEqual(whole);
    for (const search of ["", "&q=n"]) {
      const replies = async (view) =>
        (await endpoint.read(`requests/?view=${view}${search}`)).map(({ reply }) => reply);
      expect(await replies("summary")).toEqual([null, SHORT]);
      expect(await replies("full")).toEqual([null, whole]);
    }
  });

  it("replaces the one before", async () => {
    const endpoint = await newEndpoint();
    const { id } = await endpoint.capture("{}");
    await record(endpoint, id);
    await record(endpoint, id, { status: null, error: "Timed out.", headers: {} });
    const { reply } = await endpoint.read("requests/1/");
    expect([reply.status, reply.error, reply.headers]).toEqual([null, "Timed out.", {}]);
  });

  it("can be recorded with others, which skips a request that is gone and counts the bytes once", async () => {
    const [endpoint, singly] = [await newEndpoint(), await newEndpoint()];
    for (const each of [endpoint, singly]) await each.sendMany(3);
    const socket = await connect(endpoint);
    const put = (json) => endpoint.api("replies/", { method: "PUT", json });
    const replies = [{ seq: 3, status: 500 }, { seq: 9 }, { seq: 1 }, { seq: 3 }].map((own) => ({ ...REPLY, ...own }));
    for (const json of [[], replies]) expect((await put(json)).status).toBe(204);
    expect(await socket.seen(2)).toEqual(["request.replied 3", "request.replied 1"]);
    expect((await endpoint.read("requests/?view=summary")).map(({ reply }) => reply)).toEqual([SHORT, null, SHORT]);
    for (const seq of [1, 3, 3]) await record(singly, seq);
    expect((await endpoint.read()).stored_bytes).toBe((await singly.read()).stored_bytes);
    await refusal(put(Array(201).fill(replies[0])), 400, "invalid_reply");
    await endpoint.api("requests/", { method: "DELETE" });
    expect((await endpoint.read()).stored_bytes).toBe(0);
  });

  it("stays on a request that is listed without its parsed body", async () => {
    const endpoint = await newEndpoint();
    await endpoint.sendMany(1);
    await record(endpoint, 1);
    const whole = await endpoint.read("requests/1/");
    for (const search of ["", "&q=n"]) {
      expect(await endpoint.read(`requests/?view=bytes${search}`)).toEqual([{ ...whole, body: null }]);
    }
  });

  it("is announced after its request, even one whose hand-off is late", async () => {
    const endpoint = await newEndpoint();
    const socket = await connect(endpoint);
    const handOff = await sendHeld(endpoint);
    await record(endpoint, 1);
    await handOff();
    expect(await socket.seen(2)).toEqual([1, "request.replied 1"]);
    const [{ request }, replied] = socket.messages();
    expect(replied).toEqual({ type: "request.replied", id: request.id, seq: 1, reply: SHORT });
  });

  it("needs the key on a private endpoint, and a request of that endpoint", async () => {
    const [endpoint, other] = [await newEndpoint({ visibility: "private" }), await newEndpoint()];
    const { id } = await endpoint.capture("{}");
    await refusal(record(endpoint, 1), 401, "key_required");
    await refusal(record(other, id), 404, "request_not_found");
    expect((await record(endpoint, 1, {}, { key: endpoint.key })).status).toBe(204);
  });

  it.each([
    ["body", "x".repeat(16_385)],
    ["target", "x".repeat(2049)],
    ["error", "x".repeat(501)],
    ["status", 42],
    ["duration_ms", -1],
    ["body_truncated", undefined],
    ["headers", { a: "x".repeat(8192) }],
    ["headers", Object.fromEntries(Array.from({ length: 101 }, (_, n) => [n, ""]))],
    ["headers", { a: ["b"] }],
    ["headers", ["b"]],
    ["headers", null],
    ["headers", undefined],
  ])("is refused for its %s (%#)", async (field, value) => {
    const endpoint = await newEndpoint();
    expect(await refusal(record(endpoint, 1, { [field]: value }), 400, "invalid_reply")).toContain(`field ${field}`);
  });

  it("fits, at its longest, in the row of the largest request", async () => {
    const endpoint = await newEndpoint();
    await endpoint.send(noise(MIB - 1), { suffix: "p".repeat(16_000) });
    // Cloudflare takes 128 KB of headers, and each byte that is not UTF-8 is stored as three.
    const headers = JSON.stringify({ a: "\ufffd".repeat(127 * 1024) });
    await env.DB.prepare("UPDATE requests SET headers = ? WHERE endpoint_id = ?").bind(headers, endpoint.id).run();
    const escaped = (length) => "\x01".repeat(length);
    const long = escaped(20_000);
    const longest = fitReply({ ...REPLY, target: long, error: long, body: long, headers: { a: escaped(8191) } });
    expect((await record(endpoint, 1, longest)).status).toBe(204);
    const row = await env.DB.prepare("SELECT * FROM requests WHERE endpoint_id = ?").bind(endpoint.id).first();
    const size = Buffer.byteLength(Object.values(row).join(""));
    expect(size).toBeGreaterThan(1_950_000);
    expect(size).toBeLessThan(1_980_000);
  });
});
