import { evictDurableObject, runDurableObjectAlarm, runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { sweep } from "../../../worker/sweep/sweep.ts";
import { answer, newAccount, newSession, PASSWORD, rows, run, tokenIn } from "../support/accounts.ts";
import { call, newEndpoint } from "../support/client.ts";
import { hubsWith, lostHandOffs, sendHeld, watchLog } from "../support/faults.ts";
import { connect, listen, upgrade } from "../support/socket.ts";

const open = (path, as) => call(path, { ...as, headers: { ...as.headers, upgrade: "websocket" } });
const bearer = ({ token }) => ({ key: token });
const linkBy = (endpoint, as) => answer(endpoint.api("links/", { ...as, json: {} }), 201);

async function deactivate({ id }) {
  return (await newAccount({ is_admin: true })).patch(`accounts/${id}/`, { active: false });
}

/** Each gives a caller, and what takes their access away. `endsAccount` says that the account's socket goes too. */
const REVOCATIONS = {
  async "revoking a token"({ member }) {
    const token = await member.token("write");
    return { as: bearer(token), endsAccount: true, revoke: () => member.remove(`tokens/${token.id}/`) };
  },
  async "revoking a link"({ owner, endpoint }) {
    const link = await linkBy(endpoint, { key: endpoint.key });
    return { as: bearer(link), revoke: () => owner.remove(`endpoints/${endpoint.slug}/links/${link.id}/`) };
  },
  "replacing the key": ({ owner, endpoint }) => ({
    as: { key: endpoint.key },
    revoke: () => owner.post(`endpoints/${endpoint.slug}/key/`),
  }),
  "signing out": ({ member }) => ({ as: member.as, endsAccount: true, revoke: () => member.post("auth/sign-out/") }),
  async "changing the password"({ member }) {
    const elsewhere = await newSession(member.id);
    const revoke = () => elsewhere.post("account/password/", { password: PASSWORD, new_password: PASSWORD });
    return { as: member.as, endsAccount: true, revoke };
  },
  async "resetting the password"({ member }) {
    const admin = await newAccount({ is_admin: true });
    const token = tokenIn(await answer(admin.post(`accounts/${member.id}/reset-link/`), 201));
    return { as: member.as, endsAccount: true, revoke: () => admin.post("auth/reset/", { token, password: PASSWORD }) };
  },
  "removing a member": ({ owner, member, team }) => ({
    as: member.as,
    revoke: () => owner.remove(team.member(member)),
  }),
  "removing a link's maker": async ({ owner, member, team, endpoint }) => ({
    as: bearer(await linkBy(endpoint, member.as)),
    async revoke() {
      await owner.remove(team.member(member));
      return member.post("invitations/accept/", { token: await team.invite() });
    },
  }),
  "deleting the team": ({ owner, member, team }) => ({ as: member.as, revoke: () => owner.remove(team.path) }),
  "taking the endpoint out of its team": ({ owner, member, endpoint }) => ({
    as: member.as,
    revoke: () => owner.put(`endpoints/${endpoint.slug}/team/`, { team_id: null }),
  }),
  "deactivating a token's account": async ({ member }) => ({
    as: bearer(await member.token("write")),
    endsAccount: true,
    revoke: () => deactivate(member),
  }),
  "deactivating a key's account": ({ owner, endpoint }) => ({
    as: { key: endpoint.key },
    revoke: () => deactivate(owner),
  }),
  "deleting the account": ({ member }) => ({
    as: member.as,
    endsAccount: true,
    revoke: () => member.remove("account/", { password: PASSWORD }),
  }),
  async "going private"({ owner, endpoint }) {
    const set = (visibility) => owner.patch(`endpoints/${endpoint.slug}/`, { visibility });
    await set("link");
    return { as: {}, revoke: () => set("private") };
  },
};

describe("access ends on sockets, streams and tickets", () => {
  it.each(Object.keys(REVOCATIONS))("by %s", async (name) => {
    const [owner, member] = [await newAccount(), await newAccount()];
    const [team, endpoint] = [await owner.team(member), await owner.endpoint()];
    await team.share(endpoint);
    const { as, revoke, endsAccount } = await REVOCATIONS[name]({ owner, member, team, endpoint });
    const bystander = await connect(endpoint, "", name.includes("key's account") ? member.as : owner.as);

    const { ticket } = await answer(endpoint.api("tickets/", { ...as, method: "POST" }), 201);
    const sockets = [await connect(endpoint, "", as), await connect(endpoint, `?ticket=${ticket}`)];
    if ((await answer(endpoint.api("", as))).role === "owner") {
      sockets.push(listen(await open(`/ws/endpoints/${endpoint.slug}/ingest/`, as)));
    }
    const unused = [`/ws/endpoints/${endpoint.slug}/?ticket=${ticket}`];
    if (endsAccount) {
      const issued = await answer(call("/api/account/tickets/", { ...as, method: "POST" }), 201);
      unused.push(`/ws/account/?ticket=${issued.ticket}`);
      sockets.push(listen(await open(unused[1], {})));
    }
    const stream = (await endpoint.api("stream/", as)).body.pipeThrough(new TextDecoderStream()).getReader();
    while (!(await stream.read()).value.includes("connected"));

    expect((await revoke()).ok).toBe(true);
    await endpoint.sendMany(1);
    for (const { closed, texts } of sockets) expect([await closed, texts]).toEqual([1008, []]);
    expect((await stream.read()).done).toBe(true);
    for (const path of unused) expect([401, 403]).toContain((await open(path, {})).status);
    await expect.poll(() => bystander.seen()).toContain(1);
  });

  it("of a hub that has slept, and an account is then no longer listed there", async () => {
    const account = await newAccount();
    const endpoint = await account.endpoint();
    const socket = await connect(endpoint, "", account.as);
    const keyed = await connect(endpoint, "", { key: endpoint.key });
    await evictDurableObject(endpoint.hub());
    await account.post("auth/sign-out/");
    expect([await socket.closed, await keyed.seen()]).toEqual([1008, []]);
    expect(await rows("SELECT * FROM listeners WHERE account_id = ?", account.id)).toEqual([]);
  });

  it("that were on their way to the hub", async () => {
    const account = await newAccount();
    const [endpoint, token] = [await account.endpoint(), await account.token("write")];
    await endpoint.sendMany(1);
    const HUBS = hubsWith((arrive) => account.remove(`tokens/${token.id}/`).then(arrive));
    const late = listen(await upgrade(endpoint, "?after=0&respond=true", { ...bearer(token), bindings: { HUBS } }));
    expect([await late.closed, late.texts]).toEqual([1008, []]);
  });

  it("by the next sweep, if the hub was not told", async () => {
    const account = await newAccount();
    const [first, second] = [await account.endpoint(), await account.endpoint()];
    const sockets = [await connect(first, "", account.as), await connect(second, "", { key: second.key })];
    await answer(account.post(`endpoints/${second.slug}/key/`, undefined, { bindings: lostHandOffs }), 201);
    await account.post("auth/sign-out/", undefined, { bindings: lostHandOffs });
    await sweep(env, Date.now());
    expect(await Promise.all(sockets.map(({ closed }) => closed))).toEqual([1008, 1008]);
  });

  it("and the new key is shown even if the sweep cannot be asked", async () => {
    const [endpoint, log] = [await newEndpoint(), watchLog()];
    await env.DB.exec(
      "CREATE TRIGGER frozen BEFORE UPDATE OF wake_at ON endpoints BEGIN SELECT RAISE(FAIL, 'full'); END",
    );
    onTestFinished(() => env.DB.exec("DROP TRIGGER frozen"));
    const { key } = await answer(endpoint.api("key/", { key: endpoint.key, method: "POST" }), 201);
    expect([(await answer(endpoint.api("", { key }))).role, log.length]).toEqual(["owner", 1]);
  });

  it("of an endpoint that has ended, as soon as they would be caught up", async () => {
    const endpoint = await newEndpoint();
    const socket = await connect(endpoint);
    await endpoint.sendMany(1, { bindings: lostHandOffs });
    const handOff = await sendHeld(endpoint);
    await run("UPDATE endpoints SET deleted_at = 1 WHERE id = ?", endpoint.id);
    await handOff();
    expect([await socket.closed, socket.messages()]).toEqual([1000, [{ type: "endpoint.deleted" }]]);
  });

  it("when a session runs out", async () => {
    const account = await newAccount();
    const endsAt = Date.now() + 60_000;
    const [endpoint, brief] = [await account.endpoint(), await newSession(account.id, endsAt)];
    const sockets = [await connect(endpoint, "", brief.as), listen(await open("/ws/account/", brief.as))];
    const lasting = await connect(endpoint, "", account.as);
    vi.setSystemTime(endsAt);
    onTestFinished(() => vi.useRealTimers());
    for (const hub of [endpoint.hub(), env.ACCOUNT_HUBS.getByName(account.id)]) {
      expect(await runInDurableObject(hub, (_, { storage }) => storage.getAlarm())).toBe(endsAt);
      await runDurableObjectAlarm(hub);
    }
    expect(await Promise.all(sockets.map(({ closed }) => closed))).toEqual([1008, 1008]);
    expect(await lasting.seen()).toEqual([]);
  });

  it("for a peer that sends on after the close, though what was sent before a peer's own close is stored", async () => {
    const account = await newAccount();
    const [endpoint, token] = [await account.endpoint(), await account.token("write")];
    const event = JSON.stringify({ event_type: "a", data: 1 });
    const ingest = async () => listen(await open(`/ws/endpoints/${endpoint.slug}/ingest/`, bearer(token))).socket;
    const hasty = await ingest();
    for (const _ of [1, 2, 3]) hasty.send(event);
    hasty.close(1000);
    await expect.poll(async () => (await endpoint.read()).last_seq).toBe(3);

    await ingest();
    listen(await open("/ws/account/", bearer(token)));
    await run("DELETE FROM tokens WHERE id = ?", token.id);
    for (const hub of [endpoint.hub(), env.ACCOUNT_HUBS.getByName(account.id)]) {
      await runInDurableObject(hub, async (instance, state) => {
        const socket = state.getWebSockets().find(({ readyState }) => readyState === WebSocket.OPEN);
        await (instance.review?.() ?? instance.reviewSockets(endpoint.id));
        await instance.webSocketMessage(socket, event);
      });
    }
    expect((await endpoint.read()).last_seq).toBe(3);
  });
});
