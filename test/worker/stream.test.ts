import { runInDurableObject } from "cloudflare:test";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { fill, newEndpoint, range, refusal } from "./support/client.ts";
import { listen } from "./support/events.ts";
import { hubsWith, watchLog } from "./support/faults.ts";

const received = (...seqs) => seqs.map((seq) => `${seq} request.received`);
const openSockets = (endpoint) =>
  runInDurableObject(endpoint.hub(), (_, state) => state.getWebSockets().filter((s) => s.readyState === 1).length);
const hubIsLeft = (endpoint) => expect.poll(() => openSockets(endpoint), { timeout: 20_000 }).toBe(0);

describe("the event stream", () => {
  it("opens with the cursor, and sends each new request as one line with every digit", async () => {
    const endpoint = await newEndpoint();
    await endpoint.send("{}");
    const stream = await listen(endpoint);
    expect(stream.response.headers.get("content-type")).toBe("text/event-stream; charset=utf-8");
    expect(stream.opening).toEqual(["retry: 1000\nid: 1", ": connected"]);
    await endpoint.send('{\r\n"n":\n\n9007199254740993,\r"s":"\\n\\nid: 9"}');
    const [id, data, ...rest] = (await stream.next()).split(/[\r\n]/);
    expect([id, rest]).toEqual(["id: 2", []]);
    expect(data).toContain('"body":{  "n":  9007199254740993, "s":"\\n\\nid: 9"}');
  });

  it.each([
    ["?after=1", "", ["2 gap", ...received(3, 4)]],
    ["?after=0", "3", received(4)],
    ["", "99", received(4)],
  ])("resumes from %j and Last-Event-ID %j", async (query, id, expected) => {
    const endpoint = await newEndpoint();
    await endpoint.sendMany(3);
    await endpoint.api("requests/2/", { method: "DELETE" });
    const stream = await listen(endpoint, query, { headers: { "last-event-id": id } });
    await endpoint.send("{}");
    expect(await stream.events(expected.length)).toEqual(expected);
  });

  it("gives news no id, and ends with its endpoint", async () => {
    const endpoint = await newEndpoint();
    await endpoint.send("{}");
    const stream = await listen(endpoint);
    for (const path of ["requests/1/", ""]) await endpoint.api(path, { method: "DELETE", key: endpoint.key });
    expect(await stream.events(2)).toEqual(["request.deleted", "endpoint.deleted"]);
    expect(await stream.next()).toBeUndefined();
  });

  it("of a private endpoint needs the key or a ticket, and ends for those who had neither", async () => {
    const endpoint = await newEndpoint();
    const { key } = endpoint;
    const stranger = await listen(endpoint);
    await endpoint.api("", { method: "PATCH", key, json: { visibility: "private" } });
    expect(await stranger.next()).toBeUndefined();
    await refusal(endpoint.api("stream/"), 401, "key_required");
    const { ticket } = await (await endpoint.api("tickets/", { method: "POST", key })).json();
    const owners = [await listen(endpoint, "", { key }), await listen(endpoint, `?ticket=${ticket}`)];
    await endpoint.send("{}");
    for (const stream of owners) expect(await stream.events(1)).toEqual(received(1));
  });

  it("refuses an id that is no seq, and answers HEAD without a stream", async () => {
    const endpoint = await newEndpoint();
    const headers = { "last-event-id": "abc" };
    expect(await refusal(endpoint.api("stream/", { headers }), 400, "invalid_query")).toContain("Last-Event-ID");
    const { status, body } = await endpoint.api("stream/", { method: "HEAD" });
    expect([status, body]).toEqual([200, null]);
  });

  it("leaves the hub while its reader is far behind, and then goes on with nothing lost", async () => {
    const endpoint = await newEndpoint();
    await endpoint.send("x".repeat(60_000));
    await fill(endpoint, 70);
    const stream = await listen(endpoint, "?after=0");
    await hubIsLeft(endpoint);
    await endpoint.send("{}");
    expect(await stream.events(71)).toEqual(received(...range(1, 71)));
  });

  it("leaves the hub when its reader leaves", async () => {
    const endpoint = await newEndpoint();
    const { reader } = await listen(endpoint);
    expect(await openSockets(endpoint)).toBe(1);
    await reader.cancel();
    await hubIsLeft(endpoint);
  });

  it.each(["succeeds", "fails"])("holds nothing if its reader leaves during a joining that %s", async (outcome) => {
    const endpoint = await newEndpoint();
    const log = watchLog();
    const left = Promise.withResolvers();
    const HUBS = hubsWith(async (run) => {
      const response = outcome === "succeeds" && (await run());
      await reader.cancel();
      left.resolve();
      return response || Promise.reject(new Error("Down."));
    });
    const reader = (await endpoint.api("stream/", { bindings: { HUBS } })).body.getReader();
    await reader.read();
    await Promise.all([reader.read(), left.promise]);
    await hubIsLeft(endpoint);
    expect(log).toHaveLength(outcome === "fails" ? 1 : 0);
  });

  it("ends, so that its client comes back, if the hub cannot be reached", async () => {
    const log = watchLog();
    const HUBS = hubsWith(() => Promise.reject(new Error("Down.")));
    const { opening } = await listen(await newEndpoint(), "", { bindings: { HUBS } });
    expect(opening).toEqual(["retry: 1000\nid: 0", undefined]);
    expect(log).toMatchObject([{ during: "stream" }]);
  });

  it("sends a comment every 15 seconds, and ends after 10 minutes", async () => {
    const endpoint = await newEndpoint();
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "setInterval", "clearInterval"] });
    onTestFinished(() => vi.useRealTimers());
    const stream = await listen(endpoint);
    vi.advanceTimersByTime(600_000);
    for (let n = 0; n < 39; n++) expect(await stream.next()).toBe(": keep-alive");
    expect(await stream.next()).toBeUndefined();
    expect(vi.getTimerCount()).toBe(0);
  });
});
