import { evictDurableObject, runDurableObjectAlarm, runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Followed } from "../../../worker/accounts/followed.ts";
import { Watchers } from "../../../worker/hub/watchers.ts";
import { answer, newAccount } from "../support/accounts.ts";
import { destination } from "../support/alerts.ts";
import { call, newEndpoint, refusal } from "../support/client.ts";
import { eventually, mockTargets, newTarget } from "../support/delivery.ts";
import { hubsWith, sendHeld, watchLog } from "../support/faults.ts";
import { connect, listen } from "../support/socket.ts";

const hubOf = ({ id }) => env.ACCOUNT_HUBS.getByName(id);
const keysIn = (stub, prefix) => runInDurableObject(stub, (_, { storage }) => [...storage.kv.list({ prefix })].length);

async function follow(as) {
  const { socket, texts, closed } = listen(
    await call("/ws/account/", { ...as, headers: { ...as.headers, upgrade: "websocket" } }),
  );
  const all = () => texts.map((text) => JSON.parse(text));
  const types = () => all().map(({ type }) => type);
  const hears = (endpoint, type) =>
    eventually(all).toContainEqual(expect.objectContaining({ endpoint: endpoint.slug, type }));
  async function say(message) {
    const before = texts.length;
    socket.send(message);
    await eventually(() => texts.length).toBeGreaterThan(before);
    return JSON.parse(texts.pop());
  }
  return { socket, texts, closed, all, types, hears, say };
}

describe("the account's socket", () => {
  mockTargets();

  it("streams its own, its teams', new and claimed endpoints in order, with every digit, and nobody else's", async () => {
    const [account, mate, anonymous] = [await newAccount(), await newAccount(), await newEndpoint()];
    const [own, shared, foreign] = [await account.endpoint(), await mate.endpoint(), await mate.endpoint()];
    await (await mate.team(account)).share(shared);
    const listener = await follow(account.as);
    const added = await account.endpoint();
    await answer(account.post(`endpoints/${anonymous.slug}/claim/`, { key: anonymous.key }));
    await evictDurableObject(hubOf(account));
    await foreign.sendMany(1);
    for (const endpoint of [shared, added, anonymous]) {
      await endpoint.send('{"id":1311768467463790321}');
      await listener.hears(endpoint, "request.received");
    }
    await own.sendMany(5);
    await answer(account.remove(`endpoints/${own.slug}/requests/1/`), 204);
    await answer(account.remove(`endpoints/${own.slug}/`), 204);
    await listener.hears(own, "endpoint.deleted");
    const heard = listener.all().filter(({ endpoint }) => endpoint === own.slug);
    expect(heard.map(({ request, type }) => request?.seq ?? type)).toEqual([
      1,
      2,
      3,
      4,
      5,
      "request.deleted",
      "endpoint.deleted",
    ]);
    await listener.hears(added, "endpoint.updated");
    expect(listener.texts.join()).toContain('"body":{"id":1311768467463790321}');
    expect(listener.texts.join()).not.toContain(foreign.slug);
    await refusal(call("/ws/account/", account.as), 426, "upgrade_required");
  });

  it("passes on a request whose hand-off was overtaken", async () => {
    const account = await newAccount();
    const [endpoint, listener] = [await account.endpoint(), await follow(account.as)];
    const handOff = await sendHeld(endpoint);
    await endpoint.sendMany(1);
    await handOff();
    await eventually(() => listener.all().map(({ request }) => request.seq)).toEqual([2, 1]);
  });

  it("passes on a request that is kept in the browser, once a browser has kept it", async () => {
    const account = await newAccount();
    const [endpoint, listener] = [await account.endpoint({ storage: "browser" }), await follow(account.as)];
    await refusal(endpoint.send("{}"), 503, "nobody_connected");
    const keeper = await connect(endpoint, "?keep=true", account.as);
    const sending = endpoint.send("{}");
    await eventually(keeper.messages).toContainEqual(expect.objectContaining({ type: "request.received" }));
    expect(listener.types()).toEqual([]);
    keeper.socket.send(JSON.stringify({ type: "kept", id: keeper.messages().at(-1).request.id }));
    expect((await sending).status).toBe(200);
    await eventually(() => listener.all().map(({ request }) => request.seq)).toEqual([2]);
  });

  it("sends the channels that were subscribed to", async () => {
    const account = await newAccount();
    const endpoint = await account.endpoint();
    onTestFinished(() => endpoint.hub().endpointDeleted());
    await answer(account.post(`endpoints/${endpoint.slug}/destinations/`, { url: newTarget().url }), 201);
    const listeners = {};
    for (const channel of ["requests", "deliveries", "incidents"]) {
      listeners[channel] = await follow(account.as);
      const answered = await listeners[channel].say(JSON.stringify({ type: "subscribe", channels: [channel] }));
      expect(answered).toEqual({ type: "subscribed", channels: [channel] });
    }
    for (const wrong of ["{", '{"type":"subscribe","channels":["all"]}', new Uint8Array(1), " ".repeat(2000)]) {
      expect(await listeners.requests.say(wrong)).toMatchObject({ type: "error", code: "invalid_message" });
    }
    const observer = await connect(endpoint, "", { key: (await account.token("read")).token });
    const link = await answer(account.post(`endpoints/${endpoint.slug}/links/`, {}), 201);
    const viewer = await connect(endpoint, "", { key: link.token });

    await endpoint.sendMany(1);
    await eventually(async () => (await endpoint.read("deliveries/"))[0]?.status).toBe("delivered");
    await runInDurableObject(endpoint.hub(), (hub) =>
      hub.monitor().deliveryDied(destination(), 1, "It failed.", Date.now()),
    );
    await account.patch(`endpoints/${endpoint.slug}/`, {});
    const heard = {};
    for (const [channel, listener] of Object.entries(listeners)) {
      await listener.hears(endpoint, "endpoint.updated");
      heard[channel] = [...new Set(listener.types())].slice(0, -1);
    }
    expect(heard).toEqual({
      requests: ["request.received"],
      deliveries: ["delivery.updated"],
      incidents: ["incident.updated"],
    });
    expect(await observer.seen()).toEqual(expect.arrayContaining([1, "delivery.updated", "incident.updated"]));
    expect(await viewer.seen()).toEqual([1, "endpoint.updated"]);
  });

  it("holds a token to its scope and its endpoint", async () => {
    const account = await newAccount();
    const [first, second] = [await account.endpoint(), await account.endpoint()];
    const whole = await follow(account.as);
    const confined = await follow({ key: (await account.token("read", { endpoint: second.slug })).token });
    for (const endpoint of [first, second]) {
      await endpoint.send("{}", { headers: { "x-gitlab-token": "a secret" } });
      await whole.hears(endpoint, "request.received");
    }
    await confined.hears(second, "request.received");
    expect([
      confined.texts.length,
      confined.texts[0].includes("a secret"),
      whole.texts[1].includes("a secret"),
    ]).toEqual([1, false, true]);
  });

  it.each([true, false])(
    "drops a team's endpoint on leaving, and by its alarm if it is not told: %s",
    async (isTold) => {
      const [owner, member, log] = [await newAccount(), await newAccount(), watchLog()];
      const [team, endpoint] = [await owner.team(member), await owner.endpoint()];
      await team.share(endpoint);
      const listener = await follow(member.as);
      const down = { ACCOUNT_HUBS: { getByName: () => ({ review: () => Promise.reject(new Error("down")) }) } };
      await answer(owner.remove(team.member(member), undefined, { bindings: isTold ? {} : down }), 204);
      if (!isTold) await runDurableObjectAlarm(hubOf(member));
      await endpoint.sendMany(1);
      await eventually(() => keysIn(endpoint.hub(), "watcher:")).toBe(0);
      await listener.hears(endpoint, "endpoint.updated");
      expect([listener.types(), log.length]).toEqual([["endpoint.updated"], isTold ? 0 : 2]);
    },
  );

  it("costs a capture no call while nobody listens, beyond the one that finds that out", async () => {
    const account = await newAccount();
    const endpoint = await account.endpoint();
    const refusals = vi.spyOn(Followed.prototype, "drop");
    onTestFinished(() => refusals.mockRestore());
    await endpoint.sendMany(2);
    expect(refusals).not.toHaveBeenCalled();

    const listener = await follow(account.as);
    listener.socket.close(1000);
    await listener.closed;
    await endpoint.sendMany(1);
    await eventually(() => keysIn(endpoint.hub(), "watcher:")).toBe(0);
    await endpoint.sendMany(2);
    expect(refusals).toHaveBeenCalledOnce();

    const again = await follow(account.as);
    await endpoint.sendMany(1);
    await again.hears(endpoint, "request.received");
    again.socket.close(1000);
    await again.closed;
    await runDurableObjectAlarm(hubOf(account));
    expect(await keysIn(hubOf(account))).toBe(0);
  });

  it("keeps a watch that was renewed while its end was on the way, or whose call failed", async () => {
    const log = watchLog();
    await runInDurableObject(env.HUBS.getByName(crypto.randomUUID()), async (_, { storage }) => {
      const calls = [];
      const answers = [
        async () => void watchers.add("account", "endpoint"),
        () => Promise.reject(new Error("down")),
        async () => false,
      ];
      const ACCOUNT_HUBS = { getByName: () => ({ hear: answers.shift() }) };
      const watchers = new Watchers({ ACCOUNT_HUBS }, { storage, waitUntil: (call) => calls.push(call) });
      watchers.add("account", "endpoint");
      for (const isKept of [true, true, false]) {
        watchers.tell({ type: "endpoint.updated" });
        await Promise.all(calls);
        expect(watchers.exist()).toBe(isKept);
      }
    });
    expect(log).toHaveLength(1);
  });

  it("soon asks again a hub that failed, but not one whose endpoint has gone meanwhile", async () => {
    const [account, log] = [await newAccount(), watchLog()];
    const endpoint = await account.endpoint();
    const failing = vi.spyOn(Followed.prototype, "watch").mockImplementationOnce(async () => true);
    const listener = await follow(account.as);
    failing.mockRestore();
    const alarmAt = await runInDurableObject(hubOf(account), (_, { storage }) => storage.getAlarm());
    expect(alarmAt - Date.now()).toBeLessThan(10_000);

    await runInDurableObject(env.ACCOUNT_HUBS.getByName(crypto.randomUUID()), async (_, { storage }) => {
      const outcomes = [() => Promise.reject(new Error("down")), async () => followed.drop(endpoint.id)];
      const followed = new Followed({ ...env, HUBS: hubsWith(() => outcomes.shift()()) }, storage);
      await followed.refresh(account.id);
      expect([await followed.watch(account.id), await followed.watch(account.id)]).toEqual([true, false]);
      expect([followed.get(endpoint.id), log.length]).toEqual([undefined, 1]);
    });
    await runDurableObjectAlarm(hubOf(account));
    await endpoint.sendMany(1);
    await listener.hears(endpoint, "request.received");
  });
});
