import { evictDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, it, vi } from "vitest";
import { call, MIB, newEndpoint, range, refusal } from "./support/client.ts";
import { hubsWith, watchLog } from "./support/faults.ts";
import { change, exchange, signingEndpoint } from "./support/signing.ts";
import { connect, upgrade } from "./support/socket.ts";

describe("a configured response", () => {
  it("comes from the first rule that matches, keeps every digit, and is shown to the owner alone", async () => {
    const rules = '[{"status":201,"filter":{"id":9007199254740993}},{"status":204,"filter":{"id":{"$gt":5}}}]';
    const endpoint = await newEndpoint();
    const body = `{"response":{"headers":{"X-A":"b"},"body":"{\\"id\\":{{id}}}","delay_ms":1,"rules":${rules}}}`;
    expect(await (await endpoint.api("", { method: "PATCH", key: endpoint.key, body })).text()).toContain(rules);
    expect(await exchange(endpoint, '{"id":9007199254740993}')).toMatchObject({
      status: 201,
      text: '{"id":9007199254740993}',
      headers: { "x-a": "b", "content-type": "application/json" },
      stored: { response_status: 201 },
    });
    expect(await exchange(endpoint, '{"id":9007199254740992}')).toMatchObject({ status: 204, text: "" });
    expect(await exchange(endpoint, "text")).toMatchObject({ status: 200, text: '{"id":null}' });
    expect((await (await endpoint.api()).json()).response).toBeNull();
    await change(endpoint, { response: null });
    expect((await exchange(endpoint, "{}")).text).toBe('{"success":true}');
  });

  it("fails exactly the first few of a burst, and counts anew when it is saved", async () => {
    const endpoint = await newEndpoint({ response: { fail_first: 7 } });
    const answers = await Promise.all(range(1, 20).map(() => endpoint.send("{}")));
    const expected = [...Array(7).fill(500), ...Array(13).fill(200)];
    expect(answers.map(({ status }) => status).sort((a, b) => b - a)).toEqual(expected);
    expect((await endpoint.read("requests/?order=oldest")).map((each) => each.response_status)).toEqual(expected);
    await change(endpoint, { response: { fail_first: 1, fail_status: 429 } });
    await change(endpoint, { name: "unrelated" });
    expect([(await endpoint.send("{}")).status, (await endpoint.send("{}")).status]).toEqual([429, 200]);
  });

  it("is sandboxed, and never has a script's type", async () => {
    const endpoint = await newEndpoint({ response: { headers: { "Content-Type": "text/javascript" }, body: "go()" } });
    expect(
      (await exchange(endpoint, undefined, { headers: { origin: "http://page.localhost" } })).headers,
    ).toMatchObject({
      "content-type": "text/plain; charset=utf-8",
      "x-content-type-options": "nosniff",
      "content-security-policy": expect.stringMatching(/^default-src 'none';.* sandbox$/),
      "access-control-allow-origin": "http://page.localhost",
    });
  });

  it.each([
    [{ status: 101 }, "response.status"],
    [{ headers: { "Set-Cookie": "a=b" } }, "may not set Set-Cookie"],
    [{ headers: { a: "b\r\nc: d" } }, "line break"],
    [{ headers: { a: "b".repeat(17_000) } }, "at most"],
    [{ body: "{{@nothing}}" }, "is not one of"],
    [{ rules: [{ filter: [] }] }, "expected an object"],
    [{ rules: [{ filter: { $xor: 1 } }] }, "joined with"],
  ])("is refused when it is faulty (%#)", async (response, sentence) => {
    expect(await refusal(call("/api/endpoints/", { json: { response } }), 400, "invalid_settings")).toContain(sentence);
  });
});

describe("a responder", () => {
  const PATIENT = { respond_timeout_ms: 25_000, response: { status: 202 } };
  const open = (endpoint) => connect(endpoint, "?respond=true", { key: endpoint.key });
  const respond = (endpoint, id, json = {}, key = endpoint.key) =>
    endpoint.api(`requests/${id}/response/`, {
      method: "PUT",
      key,
      json: { status: 201, headers: {}, body_base64: "", ...json },
    });
  const isKnown = ({ id }) =>
    env.DB.prepare("SELECT has_responder FROM endpoints WHERE id = ?").bind(id).first("has_responder");

  async function hubCallsOf(endpoint, options = {}) {
    const methods = [];
    const HUBS = hubsWith((run, method) => methods.push(method) && run());
    await endpoint.send("{}", { bindings: { HUBS }, ...options });
    return methods;
  }

  it("can decline, with the key, and is not asked about a hook that is meant to fail", async () => {
    const endpoint = await newEndpoint({ ...PATIENT, response: { status: 202, fail_first: 1 } });
    const socket = await open(endpoint);
    expect(await hubCallsOf(endpoint)).not.toContain("awaitResponse");
    const pending = endpoint.send("{}");
    await socket.seen(2);
    const decline = (key) => endpoint.api("requests/2/response/", { method: "DELETE", key });
    expect([(await decline()).status, (await decline(endpoint.key)).status]).toEqual([401, 204]);
    expect((await respond(endpoint, 2)).status).toBe(409);
    expect((await pending).status).toBe(202);
  });

  it("answers the sender once, within the guards, also after the hub has slept", async () => {
    const endpoint = await newEndpoint(PATIENT);
    const socket = await open(endpoint);
    await evictDurableObject(endpoint.hub());
    const pending = endpoint.send("{}");
    await socket.seen(1);
    const headers = { "Set-Cookie": "a=b", "content-length": "9", "content-type": "text/css", "x-app": "1" };
    expect((await respond(endpoint, 1, { headers, body_base64: "AP8=" })).status).toBe(204);
    const answer = await pending;
    expect([answer.status, ...new Uint8Array(await answer.arrayBuffer())]).toEqual([201, 0, 255]);
    expect(Object.keys(headers).map((name) => answer.headers.get(name))).toEqual([
      null,
      null,
      "text/plain; charset=utf-8",
      "1",
    ]);
    expect((await endpoint.read("requests/1/")).response_status).toBe(201);
    expect(await socket.seen(2)).toEqual([1, "request.responded 1"]);
    await refusal(respond(endpoint, 1), 409, "nobody_waiting");
  });

  it("must be the owner, with a body of at most 1 MiB", async () => {
    const endpoint = await newEndpoint();
    const { ticket } = await (await endpoint.api("tickets/", { method: "POST" })).json();
    await refusal(upgrade(endpoint, `?respond=true&ticket=${ticket}`), 401, "ticket_invalid");
    await refusal(endpoint.api("stream/?respond=true", { key: endpoint.key }), 400, "invalid_query");
    await refusal(respond(endpoint, 1, {}, "wrong"), 401, "key_invalid");
    await refusal(
      respond(endpoint, 1, { body_base64: Buffer.alloc(MIB + 1).toString("base64") }),
      413,
      "body_too_large",
    );
  });

  it("that is silent leaves the configured response", async () => {
    const endpoint = await newEndpoint({ ...PATIENT, respond_timeout_ms: 20 });
    await open(endpoint);
    expect((await exchange(endpoint, "{}")).status).toBe(202);
    await refusal(respond(endpoint, 1), 409, "nobody_waiting");
  });

  it("that leaves frees those who wait, and later hooks do not ask for one", async () => {
    const endpoint = await newEndpoint(PATIENT);
    const responder = await open(endpoint);
    const pending = endpoint.send("{}");
    await responder.seen(1);
    responder.socket.close();
    expect((await pending).status).toBe(202);
    await vi.waitFor(async () => expect(await isKnown(endpoint)).toBe(0), 10_000);
    await env.DB.prepare("UPDATE endpoints SET has_responder = 1 WHERE id = ?").bind(endpoint.id).run();
    expect([await hubCallsOf(endpoint), await hubCallsOf(endpoint)]).toEqual([["awaitResponse"], ["requestsReceived"]]);
  });

  it("is not asked about a handshake or a rejected hook", async () => {
    const endpoint = await signingEndpoint({}, PATIENT);
    await open(endpoint);
    expect(await hubCallsOf(endpoint, { suffix: "?validationToken=a" })).toEqual(["requestsReceived"]);
    await change(endpoint, { signature: { provider: "github", on_invalid: "reject" } });
    expect(await hubCallsOf(endpoint)).toEqual(["requestsReceived"]);
  });

  const away = () => Promise.reject(new Error("The object is away."));
  const live = async () => ({ status: 201, headers: {}, body: new Uint8Array() });

  it.each([
    ["fails", { awaitResponse: away }, 202, ["hand-off"]],
    ["hangs", { awaitResponse: () => new Promise(() => {}) }, 202, []],
    ["fails after the answer", { awaitResponse: live, announce: away }, 201, ["response"]],
  ])("does not cost the sender an answer when the hub %s", async (_, faults, status, logged) => {
    const endpoint = await newEndpoint({ ...PATIENT, respond_timeout_ms: 1 });
    await open(endpoint);
    const log = watchLog();
    const bindings = { HUBS: hubsWith((run, method) => (faults[method] ?? run)()) };
    expect(await exchange(endpoint, "{}", { bindings })).toMatchObject({ status, stored: { response_status: status } });
    expect(log.map(({ during }) => during)).toEqual(logged);
  });

  it("is turned away if D1 cannot be told of it", async () => {
    const endpoint = await newEndpoint();
    watchLog();
    await env.DB.exec("CREATE TRIGGER broken BEFORE UPDATE ON endpoints BEGIN SELECT RAISE(FAIL, 'broken'); END");
    await refusal(upgrade(endpoint, "?respond=true", { key: endpoint.key }), 503, "unavailable");
    await env.DB.exec("DROP TRIGGER broken");
    expect(await hubCallsOf(endpoint)).toEqual(["requestsReceived"]);
  });
});
