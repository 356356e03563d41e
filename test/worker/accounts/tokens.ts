import { env } from "cloudflare:workers";
import { describe, expect, it, onTestFinished } from "vitest";
import { MAX_TOKENS } from "../../../core/wire/account-limits.ts";
import { createdTokenSchema, pairingSchema } from "../../../core/wire/token.ts";
import { ATTEMPTS } from "../../../worker/accounts/attempts.ts";
import { takeAllowance } from "../../../worker/limits/allowance.ts";
import { addRows, answer, newAccount, RANDOM, rows, run } from "../support/accounts.ts";
import { call, newEndpoint, refusal } from "../support/client.ts";
import { watchLog } from "../support/faults.ts";

describe("a token", () => {
  it("is shown once, stored hashed, notes its use once an hour, and runs out", async () => {
    const account = await newAccount();
    const { slug } = await account.endpoint();
    const { token: key, ...token } = createdTokenSchema
      .strict()
      .parse(await account.token("read", { endpoint: slug, expires_in_days: 2 }));
    expect(Date.parse(token.expires_at) - Date.parse(token.created_at)).toBeCloseTo(2 * 86_400_000, -4);
    expect(await answer(account.get("tokens/"))).toEqual([{ ...token, endpoint: slug, last_used_at: null }]);
    expect(JSON.stringify(await rows("SELECT * FROM tokens"))).not.toContain(key.slice(4));

    const usedAt = async () => (await answer(account.get("tokens/")))[0].last_used_at;
    expect(await answer(call("/api/endpoints/", { key }))).toMatchObject([{ slug, role: "viewer" }]);
    const first = await usedAt();
    await answer(call("/api/account/", { key }));
    expect([typeof first, await usedAt()]).toEqual(["string", first]);
    await run("UPDATE tokens SET expires_at = ? WHERE id = ?", Date.now(), token.id);
    await refusal(call("/api/account/", { key }), 401, "token_invalid");
  });

  it("works even when its use cannot be noted", async () => {
    const [{ token: key }, log] = [await (await newAccount()).token("read"), watchLog()];
    await env.DB.exec("CREATE TRIGGER frozen BEFORE UPDATE ON tokens BEGIN SELECT RAISE(FAIL, 'full'); END");
    onTestFinished(() => env.DB.exec("DROP TRIGGER frozen"));
    await answer(call("/api/account/", { key }));
    expect(log).toMatchObject([{ during: "token" }]);
  });

  it("creates endpoints for its account, and is confined only to one that the account has", async () => {
    const account = await newAccount();
    const { token: key } = await account.token("write");
    expect((await newEndpoint({}, { key })).account_id).toBe(account.id);
    const settings = { name: "a", scope: "read", endpoint: (await newEndpoint()).slug };
    await refusal(account.post("tokens/", settings), 404, "endpoint_not_found");
  });
});

describe("pairing", () => {
  const start = async () =>
    pairingSchema
      .strict()
      .parse(await answer(call("/api/pairings/", { json: { name: "laptop", scope: "write" } }), 201));
  const claim = ({ device_code }) => call("/api/pairings/claim/", { json: { device_code } });

  it("gives the device a token once, after the first person to decide has approved", async () => {
    const [account, other, pairing] = [await newAccount(), await newAccount(), await start()];
    expect(pairing).toMatchObject({
      url: "http://localhost/device",
      user_code: expect.stringMatching(/^[A-Z]{4}-[A-Z]{4}$/),
    });
    await refusal(claim(pairing), 409, "pairing_pending");
    const path = `pairings/${pairing.user_code.toLowerCase().replace("-", "%20")}/`;
    expect(await answer(account.get(path))).toEqual({ name: "laptop", scope: "write" });
    await answer(account.put(path, { approved: true }), 204);
    await refusal(other.put(path, { approved: true }), 404, "pairing_not_found");
    await refusal(claim({ device_code: pairing.user_code }), 404, "pairing_not_found");
    const { token: key } = await answer(claim(pairing), 201);
    expect((await answer(call("/api/account/", { key }))).id).toBe(account.id);
    await refusal(claim(pairing), 404, "pairing_not_found");
  });

  it("ends when it is refused or too old, and is limited, as tokens are", async () => {
    const [account, refused, old] = [await newAccount(), await start(), await start()];
    const decide = ({ user_code }, approved) => account.put(`pairings/${user_code}/`, { approved });
    await answer(decide(refused, false), 204);
    await refusal(claim(refused), 403, "pairing_denied");
    await answer(decide(old, true), 204);
    await run("UPDATE pairings SET expires_at = ?", Date.now());
    await refusal(claim(old), 404, "pairing_not_found");

    const columns = { id: RANDOM, hash: RANDOM, account_id: "?", name: "n", scope: "'read'", created_at: 0 };
    await addRows(MAX_TOKENS, "tokens", columns, account.id);
    await refusal(decide(await start(), true), 409, "limit_reached");
    await refusal(account.post("tokens/", { name: "a", scope: "read" }), 409, "limit_reached");
    while ((await takeAllowance(env, ATTEMPTS.userCodes, account.id)) === 0);
    await refusal(account.get("pairings/BBBB-BBBB/"), 429, "rate_limited");
  });
});
