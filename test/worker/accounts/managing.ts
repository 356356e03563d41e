import { env } from "cloudflare:workers";
import { getTableName } from "drizzle-orm";
import { describe, expect, it } from "vitest";
import { ACCOUNT_PATHS } from "../../../web/account/paths.ts";
import { pruneAccounts } from "../../../worker/accounts/prune.ts";
import * as schema from "../../../worker/db/schema.ts";
import { answer, newAccount, newEmail, newSession, PASSWORD, rows, run, signIn, tokenIn } from "../support/accounts.ts";
import { call, MIB, noise, refusal } from "../support/client.ts";
import { hubsWith, watchLog } from "../support/faults.ts";
import { connect } from "../support/socket.ts";

async function tablesHolding(...texts) {
  const holding = [];
  for (const table of Object.values(schema).map(getTableName)) {
    const stored = JSON.stringify(await rows(`SELECT * FROM ${table}`));
    if (texts.some((text) => stored.includes(text))) holding.push(table);
  }
  return holding.sort();
}

describe("a profile", () => {
  it("changes its name freely, and its address with the password, to one that is free", async () => {
    const [account, other, email] = [await newAccount(), await newAccount(), newEmail()];
    const same = { name: "Renamed", email: account.email.toUpperCase() };
    expect(await answer(account.patch("account/", same))).toMatchObject({ name: "Renamed", email: account.email });
    await refusal(account.patch("account/", { email }), 403, "password_wrong");
    await refusal(
      account.patch("account/", { name: "No", email: other.email, password: PASSWORD }),
      409,
      "email_taken",
    );
    await answer(account.patch("account/", { email: email.toUpperCase(), password: PASSWORD }));
    expect(await signIn(email)).toMatchObject({ id: account.id, name: "Renamed", email });
  });

  it.each(ACCOUNT_PATHS)("has a page, %s, whose name is no slug", async (path) => {
    await refusal(call("/api/endpoints/", { json: { slug: path.slice(1) } }), 409, "slug_reserved");
  });
});

describe("deleting an account", () => {
  it("leaves nothing of it, and hands its teams on", async () => {
    const [account, elder, younger] = [await newAccount(), await newAccount(), await newAccount()];
    const [endpoint, old, kept] = [await account.endpoint(), await account.endpoint(), await elder.endpoint()];
    await answer(account.remove(`endpoints/${old.slug}/`), 204);
    const [team, lone] = [await account.team(elder, younger), await account.team()];
    await Promise.all([team.share(endpoint), team.invite(), account.token("read")]);
    await answer(elder.put(`endpoints/${kept.slug}/team/`, { team_id: team.id }));
    for (const { slug } of [endpoint, kept]) await answer(account.post(`endpoints/${slug}/links/`, {}), 201);
    const large = await endpoint.capture(noise(MIB + 1));
    const sockets = [await connect(endpoint, "", elder.as), await connect(kept, "", account.as)];

    await refusal(account.remove("account/", { password: "wrong" }), 403, "password_wrong");
    await answer(account.remove("account/", { password: PASSWORD }), 204);
    expect(await Promise.all(sockets.map(({ closed }) => closed))).toEqual([1000, 1008]);
    await refusal(endpoint.send("{}"), 404, "endpoint_not_found");
    expect(await tablesHolding(account.id, account.email, lone.id, large.id)).toEqual([]);
    expect(await tablesHolding(endpoint.id)).toEqual(["endpoints"]);
    expect((await answer(younger.get("teams/")))[0].members.map(({ id, role }) => [id, role])).toEqual([
      [elder.id, "owner"],
      [younger.id, "member"],
    ]);
    await answer(younger.get(`endpoints/${kept.slug}/`));
  });

  it("ends its endpoints at once, and leaves to the sweep what it could not remove", async () => {
    const [account, log] = [await newAccount(), watchLog()];
    const endpoints = await Promise.all(Array.from({ length: 7 }, () => account.endpoint()));
    const ids = await Promise.all(endpoints.map(async (endpoint) => (await endpoint.capture("{}")).id));
    const bindings = { HUBS: hubsWith(() => Promise.reject(new Error("down"))) };
    await answer(account.remove("account/", { password: PASSWORD }, { bindings }), 204);
    expect(log).toMatchObject([{ during: "erase" }]);
    for (const { api, key } of endpoints) await refusal(api("requests/", { key }), 404, "endpoint_not_found");
    await pruneAccounts(env, Date.now());
    expect(await tablesHolding(...ids)).toEqual(["requests"]);
    await pruneAccounts(env, Date.now());
    expect(await tablesHolding(...ids, "erasing")).toEqual([]);
  });
});

describe("an admin", () => {
  it("is never the last to go", async () => {
    await run("UPDATE accounts SET is_admin = 0");
    const [admin, other] = [await newAccount({ is_admin: true }), await newAccount()];
    const endpoint = await admin.endpoint();
    await answer(admin.patch(`accounts/${other.id}/`, { is_admin: true, active: false }));
    for (const changes of [{ is_admin: false }, { active: false }]) {
      await refusal(admin.patch(`accounts/${admin.id}/`, changes), 409, "last_admin");
    }
    await refusal(admin.remove("account/", { password: PASSWORD }), 409, "last_admin");
    await answer(admin.get(`endpoints/${endpoint.slug}/`));

    await answer(admin.patch(`accounts/${other.id}/`, { active: true }));
    const second = await newSession(other.id);
    await Promise.all([
      admin.patch(`accounts/${other.id}/`, { is_admin: false }),
      second.patch(`accounts/${admin.id}/`, { is_admin: false }),
    ]);
    expect(await rows("SELECT id FROM accounts WHERE is_admin")).toHaveLength(1);
  });

  it("deactivates an account, whose keys and links stop while its hooks and its team go on", async () => {
    const [admin, account, member] = [await newAccount({ is_admin: true }), await newAccount(), await newAccount()];
    const endpoint = await account.endpoint();
    await (await account.team(member)).share(endpoint);
    const link = await answer(endpoint.api("links/", { key: endpoint.key, json: {} }), 201);
    const { token } = await account.token("write");
    const setActive = (active) => answer(admin.patch(`accounts/${account.id}/`, { active }));

    await setActive(false);
    expect((await answer(admin.get("accounts/"))).find(({ id }) => id === account.id).active).toBe(false);
    await refusal(
      call("/api/auth/sign-in/", { json: { email: account.email, password: PASSWORD } }),
      403,
      "account_deactivated",
    );
    for (const key of [endpoint.key, link.token]) {
      expect(await refusal(endpoint.api("", { key }), 403, "forbidden")).toContain("deactivated");
    }
    expect(await answer(call("/api/endpoints/", { key: endpoint.key }))).toEqual([]);
    await endpoint.sendMany(1);
    expect((await answer(endpoint.api("", member.as))).request_count).toBe(1);

    await setActive(true);
    for (const key of [endpoint.key, link.token]) await answer(endpoint.api("", { key }));
    await refusal(endpoint.api("", { key: token }), 401, "token_invalid");
    expect(await rows("SELECT id FROM sessions WHERE account_id = ?", account.id)).toEqual([]);
    await refusal(admin.patch("accounts/nobody/", {}), 404, "account_not_found");
  });

  it("hands out a reset link, and takes their invitations with them when they step down", async () => {
    const [admin, other] = [await newAccount({ is_admin: true }), await newAccount({ is_admin: true })];
    const invitation = await answer(other.post("invitations/", {}), 201);
    expect((await answer(admin.get("invitations/"))).map(({ id }) => id)).toContain(invitation.id);
    await answer(admin.patch(`accounts/${other.id}/`, { is_admin: false }));
    await refusal(admin.post("invitations/inspect/", { token: tokenIn(invitation) }), 404, "invitation_not_found");
    await refusal(other.post("invitations/", {}), 403, "forbidden");

    const token = tokenIn(await answer(admin.post(`accounts/${other.id}/reset-link/`), 201));
    await answer(call("/api/auth/reset/", { json: { token, password: PASSWORD } }), 204);
    await refusal(other.get("account/"), 401, "sign_in_required");
  });
});

describe("the sweep", () => {
  it("removes sessions, resets, invitations and pairings once they have run out", async () => {
    const admin = await newAccount({ is_admin: true });
    await Promise.all([
      admin.post("invitations/", {}),
      admin.post(`accounts/${admin.id}/reset-link/`),
      admin.post("pairings/", { name: admin.id, scope: "read" }),
    ]);
    await pruneAccounts(env, Date.now());
    expect(await tablesHolding(admin.id)).toEqual([
      "accounts",
      "invitations",
      "logins",
      "pairings",
      "resets",
      "sessions",
    ]);
    await pruneAccounts(env, Date.now() + 8 * 86_400_000);
    expect(await tablesHolding(admin.id)).toEqual(["accounts", "logins"]);
  });
});
