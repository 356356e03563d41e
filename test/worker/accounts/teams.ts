import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { MAX_INVITATIONS, MAX_LINKS, MAX_MEMBERS, MAX_TEAMS } from "../../../core/wire/account-limits.ts";
import { teamSchema } from "../../../core/wire/team.ts";
import { redeem } from "../../../worker/teams/offers.ts";
import { addRows, answer, HOSTED, newAccount, RANDOM, rows, run, tokenIn } from "../support/accounts.ts";
import { call, newEndpoint, refusal } from "../support/client.ts";

const slugsOf = async (account) => (await answer(account.get("endpoints/"))).map(({ slug }) => slug).sort();

describe("a team", () => {
  it("shares its members' endpoints, which leave with them, and stay with them when it ends", async () => {
    const [owner, member] = [await newAccount(), await newAccount()];
    const [first, second] = [await owner.endpoint(), await member.endpoint()];
    const team = await owner.team(member);
    expect(await team.share(first)).toMatchObject({ team_id: team.id, account_id: owner.id });
    await answer(member.put(`endpoints/${second.slug}/team/`, { team_id: team.id }));
    for (const account of [owner, member]) expect(await slugsOf(account)).toEqual([first.slug, second.slug].sort());
    expect(teamSchema.strict().parse(await answer(owner.patch(team.path, { name: "Billing" }))).name).toBe("Billing");
    expect(await answer(member.get("teams/"))).toMatchObject([{ name: "Billing", role: "member" }]);

    await answer(member.remove(team.member(member)), 204);
    expect([await slugsOf(owner), await slugsOf(member)]).toEqual([[first.slug], [second.slug]]);
    await refusal(member.put(`endpoints/${second.slug}/team/`, { team_id: team.id }), 404, "team_not_found");
    await refusal(owner.remove(team.member(member)), 404, "member_not_found");
    await answer(owner.remove(team.path), 204);
    expect(await answer(owner.get("endpoints/"))).toMatchObject([{ slug: first.slug, team_id: null }]);
  });

  it("keeps an owner, and the invitations of one who steps down stop working", async () => {
    const [owner, member] = [await newAccount(), await newAccount()];
    const [team, endpoint] = [await owner.team(member), await owner.endpoint()];
    await team.share(endpoint);
    const token = await team.invite();
    await refusal(owner.remove(team.member(owner)), 409, "last_owner");
    await refusal(owner.patch(team.member(owner), { role: "member" }), 409, "last_owner");
    expect(await slugsOf(member)).toEqual([endpoint.slug]);
    const offer = { team_name: "Payments", allows_sign_up: false, makes_admin: false };
    expect(await answer(call("/api/invitations/inspect/", { json: { token }, bindings: HOSTED }))).toEqual(offer);

    await answer(owner.patch(team.member(member), { role: "owner" }));
    expect((await answer(owner.patch(team.member(owner), { role: "member" }))).role).toBe("member");
    await refusal(call("/api/invitations/inspect/", { json: { token } }), 404, "invitation_not_found");
  });

  it("is joined by an invitation once, within a week, unless it is revoked", async () => {
    const [owner, member] = [await newAccount(), await newAccount()];
    const team = await owner.team();
    const invite = () => answer(owner.post("invitations/", { team_id: team.id }), 201);
    const [used, revoked, old, open] = [await invite(), await invite(), await invite(), await invite()];
    expect(Date.parse(open.expires_at) - Date.parse(open.created_at)).toBe(7 * 86_400_000);
    const accept = (invitation) => member.post("invitations/accept/", { token: tokenIn(invitation) });
    await answer(accept(used), 204);
    await answer(owner.remove(`invitations/${revoked.id}/`), 204);
    await run("UPDATE invitations SET expires_at = ? WHERE id = ?", Date.now(), old.id);
    for (const spent of [used, revoked, old]) await refusal(accept(spent), 404, "invitation_not_found");
    // As for the slower of two who found it at once.
    await expect(redeem(env, used, owner.id)).rejects.toMatchObject({ code: "invitation_not_found" });
    expect(await answer(owner.get("invitations/"))).toEqual([{ ...open, url: undefined }]);
    expect(await answer(member.get("invitations/"))).toEqual([]);
    expect(JSON.stringify(await rows("SELECT * FROM invitations"))).not.toContain(tokenIn(open));
  });

  it("has limits, as have invitations and links", async () => {
    const [owner, admin] = [await newAccount(), await newAccount({ is_admin: true })];
    const [team, endpoint] = [await owner.team(), await owner.endpoint()];
    const open = { id: RANDOM, hash: RANDOM, account_id: "?1", team_id: "?2", created_at: 0, expires_at: 9e15 };
    await addRows(MAX_MEMBERS - 2, "invitations", open, owner.id, team.id);
    const token = await team.invite();
    await addRows(MAX_INVITATIONS, "invitations", open, admin.id, null);
    await addRows(MAX_TEAMS, "members", { team_id: RANDOM, account_id: "?", role: "'member'", joined_at: 0 }, admin.id);
    await addRows(MAX_LINKS, "links", { id: RANDOM, hash: RANDOM, endpoint_id: "?", created_at: 0 }, endpoint.id);
    for (const [pending, sentence] of [
      [owner.post("invitations/", { team_id: team.id }), "100 members"],
      [admin.post("invitations/", {}), "100 unused invitations"],
      [admin.post("teams/", { name: "More" }), "50 teams"],
      [admin.post("invitations/accept/", { token }), "50 teams"],
      [owner.post(`endpoints/${endpoint.slug}/links/`, {}), "50 links"],
    ]) {
      expect(await refusal(pending, 409, "limit_reached")).toContain(sentence);
    }
  });
});

describe("an endpoint", () => {
  it("is claimed with its key by one account, and then no longer expires when idle", async () => {
    const [account, other] = [await newAccount(), await newAccount()];
    const endpoint = await newEndpoint({}, { bindings: HOSTED });
    const claim = (by, key) => by.post(`endpoints/${endpoint.slug}/claim/`, { key }, { bindings: HOSTED });
    expect(endpoint).toMatchObject({ account_id: null, can_send: false, expires_at: expect.any(String) });
    await refusal(claim(account, "wrong"), 403, "forbidden");
    for (const _ of [1, 2]) {
      expect(await answer(claim(account, endpoint.key))).toMatchObject({
        account_id: account.id,
        can_send: true,
        expires_at: null,
      });
    }
    await refusal(claim(other, endpoint.key), 409, "already_claimed");
    const both = { ...account.as, key: endpoint.key };
    expect(await answer(call("/api/endpoints/", both))).toMatchObject([{ slug: endpoint.slug, role: "owner" }]);
  });

  it("gives a caller the best role that they have shown", async () => {
    const [account, other] = [await newAccount(), await newAccount()];
    const endpoint = await account.endpoint();
    const { token: key } = await answer(endpoint.api("links/", { ...account.as, json: {} }), 201);
    const roleOf = async (as) => (await answer(endpoint.api("", as))).role;
    expect(await roleOf({ key })).toBe("viewer");
    expect(await roleOf({ key, ...other.as })).toBe("viewer");
    for (const bearer of [key, "wrong", (await account.token("read")).token]) {
      expect(await roleOf({ key: bearer, ...account.as })).toBe("owner");
    }
    await refusal(endpoint.api("", other.as), 403, "forbidden");
    await refusal(endpoint.api("", { key: "wrong", ...other.as }), 401, "key_invalid");
  });

  it("has links that show no secret header, and are listed without their tokens", async () => {
    const [endpoint, other] = [await newEndpoint({ visibility: "private" }), await newEndpoint()];
    const { token, url, ...link } = await answer(
      endpoint.api("links/", { key: endpoint.key, json: { name: "Support" } }),
      201,
    );
    expect(url).toBe(`http://localhost/${endpoint.slug}#link=${token}`);
    await endpoint.capture("{}", { headers: { "x-gitlab-token": "a secret" } });
    expect((await answer(endpoint.api("requests/1/", { key: token }))).headers).not.toHaveProperty("x-gitlab-token");
    await refusal(other.api(`links/${link.id}/`, { key: other.key, method: "DELETE" }), 404, "link_not_found");
    expect(await endpoint.read("links/")).toEqual([link]);
    expect(JSON.stringify(await rows("SELECT * FROM links"))).not.toContain(token);
  });

  it("never hands out a new key that does not work", async () => {
    const endpoint = await newEndpoint();
    let key;
    const rotate = (bindings) => endpoint.api("key/", { key: endpoint.key, method: "POST", bindings });
    const overtaken = (query) => ({
      bind: (...values) => ({
        async raw() {
          if (query.startsWith("update")) ({ key } = await answer(rotate(), 201));
          return env.DB.prepare(query)
            .bind(...values)
            .raw();
        },
      }),
    });
    await refusal(rotate({ DB: { prepare: overtaken } }), 409, "key_replaced");
    expect((await answer(endpoint.api("", { key }))).role).toBe("owner");
  });
});
