import { runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { accountSchema } from "../../../core/wire/account.ts";
import { deploymentSchema } from "../../../core/wire/deployment.ts";
import { ATTEMPTS } from "../../../worker/accounts/attempts.ts";
import { MAX_WAITING } from "../../../worker/accounts/authenticator.ts";
import { openPasswords } from "../../../worker/accounts/passwords/passwords.ts";
import { hash, verify } from "../../../worker/accounts/passwords/scrypt.ts";
import { takeAllowance } from "../../../worker/limits/allowance.ts";
import {
  answer,
  HOSTED,
  newAccount,
  newEmail,
  newSession,
  PASSWORD,
  rows,
  run,
  signIn,
  tokenIn,
} from "../support/accounts.ts";
import { call, newEndpoint, refusal } from "../support/client.ts";
import { watchLog } from "../support/faults.ts";

const auth = (path, json, options) => call(`/api/auth/${path}/`, { json, ...options });
const signUp = (details, options) =>
  auth("sign-up", { name: "New", email: newEmail(), password: PASSWORD, ...details }, options);
const from = (address) => ({ bindings: HOSTED, headers: { "cf-connecting-ip": address } });

async function useUp(allowance, who, left = 0) {
  for (let used = left; used < allowance.limit; used++) await takeAllowance(env, allowance, who);
}

function printedLinks() {
  const links = [];
  const spy = vi.spyOn(console, "log").mockImplementation((text) => links.push(/http\S+/.exec(text)[0]));
  onTestFinished(() => spy.mockRestore());
  return links;
}

describe("the first admin", () => {
  const SETUP_TOKEN = "a-token-that-the-deploy-printed";
  const options = { bindings: { ...HOSTED, SETUP_TOKEN } };
  const inspect = (token) => call("/api/invitations/inspect/", { json: { token }, ...options });
  const deployment = async () => deploymentSchema.parse(await answer(call("/api/deployment/", options)));

  it("is made by the link once, also when two use it together", async () => {
    await run("UPDATE accounts SET is_admin = 0");
    expect(await deployment()).toMatchObject({
      mode: "hosted",
      sign_up: "invitation",
      needs_admin: true,
      account: null,
    });
    await refusal(signUp({}, options), 403, "invitation_required");
    await refusal(signUp({ invitation: `${SETUP_TOKEN}x` }, options), 404, "invitation_not_found");
    expect(await answer(inspect(SETUP_TOKEN))).toEqual({ team_name: null, allows_sign_up: true, makes_admin: true });

    const both = await Promise.all([1, 2].map(() => signUp({ name: "Racer", invitation: SETUP_TOKEN }, options)));
    expect(both.map(({ status }) => status).sort()).toEqual([204, 404]);
    expect(await rows("SELECT is_admin FROM accounts WHERE name = 'Racer'")).toEqual([{ is_admin: 1 }]);
    expect((await deployment()).needs_admin).toBe(false);
    await refusal(inspect(SETUP_TOKEN), 404, "invitation_not_found");
  });

  it("may be an account that exists", async () => {
    await run("UPDATE accounts SET is_admin = 0");
    const account = await newAccount();
    await answer(account.post("invitations/accept/", { token: SETUP_TOKEN }, options), 204);
    expect((await answer(account.get("deployment/"))).account.is_admin).toBe(true);
  });
});

describe("signing up", () => {
  it("where it is open answers alike for a taken address, which keeps its password", async () => {
    const email = newEmail();
    await answer(signUp({ email: email.toUpperCase() }), 204);
    await answer(signUp({ email, name: "Other", password: "another long password" }), 204);
    const account = await signIn(email);
    const expected = { name: "New", email, is_admin: false, active: true };
    expect(accountSchema.strict().parse(await answer(account.get("account/")))).toMatchObject(expected);
    expect(await refusal(signUp({ password: "short" }), 400, "invalid_input")).toBe(
      "The field password is not valid: expected string to have >=10 characters.",
    );
    expect(await refusal(signUp({ name: undefined }), 400, "invalid_input")).toBe("The field name is missing.");
    await refusal(signUp({ is_admin: true }), 400, "invalid_input");
  });

  it("where it is closed takes an admin's invitation, which a taken address does not use up", async () => {
    const [admin, other] = [await newAccount({ is_admin: true }), await newAccount()];
    const invitation = tokenIn(await answer(admin.post("invitations/", {}), 201));
    const closed = { bindings: HOSTED };
    await refusal(signUp({ invitation, email: other.email }, closed), 409, "email_taken");
    await answer(signUp({ invitation }, closed), 204);
    await refusal(signUp({ invitation }, closed), 404, "invitation_not_found");

    const team = await other.team();
    const toTeam = await team.invite();
    await refusal(signUp({ invitation: toTeam }, closed), 403, "invitation_required");
    await answer(signUp({ invitation: toTeam }), 204);
    expect((await answer(other.get("teams/")))[0].members.map(({ name }) => name)).toEqual(["Someone", "New"]);
  });
});

describe("a session", () => {
  it("is a cookie that no script reads, of which only a hash is stored, and no address", async () => {
    const { id, email } = await newAccount();
    const json = { email, password: PASSWORD };
    const headers = { "user-agent": "a browser", "cf-connecting-ip": "203.0.113.1" };
    const response = await call("https://hooks.example/api/auth/sign-in/", { json, headers, bindings: HOSTED });
    const [cookie, ...attributes] = response.headers.get("set-cookie").split("; ");
    expect(cookie).toMatch(/^__Host-hookdiff_session=hds_[0-9a-f]{48}$/);
    expect(attributes.sort()).toEqual(["HttpOnly", "Max-Age=2592000", "Path=/", "SameSite=Lax", "Secure"]);
    const stored = JSON.stringify(await rows("SELECT * FROM sessions WHERE account_id = ?", id));
    for (const text of [cookie.slice(-48), ...Object.values(headers)]) expect(stored).not.toContain(text);

    const ask = (cookie) => call("https://hooks.example/api/account/", { headers: { cookie }, bindings: HOSTED });
    await answer(ask(cookie));
    await refusal(ask(cookie.replace("__Host-", "")), 401, "sign_in_required");
  });

  it("is checked with one query, and without the authenticator", async () => {
    const account = await newAccount();
    const prepare = vi.fn((query) => env.DB.prepare(query));
    await answer(
      account.post("account/tickets/", undefined, { bindings: { DB: { prepare }, AUTHENTICATORS: null } }),
      201,
    );
    expect(prepare).toHaveBeenCalledOnce();
    const plan = await rows(`EXPLAIN QUERY PLAN ${prepare.mock.calls[0][0]}`, "[]", "", 0);
    expect(plan.map(({ detail }) => detail).join("\n")).not.toMatch(/SCAN (?!json_each|found)/);
  });

  it("ends by signing out, by signing in again, and with time", async () => {
    const account = await newAccount();
    const response = await account.post("auth/sign-out/");
    expect(response.headers.get("set-cookie")).toMatch(/^hookdiff_session=; Max-Age=0/);
    await answer(account.post("auth/sign-out/"), 204);
    const replaced = await newSession(account.id);
    await answer(replaced.post("auth/sign-in/", { email: account.email, password: PASSWORD }));
    for (const ended of [account, replaced, await newSession(account.id, Date.now())]) {
      await refusal(ended.get("account/"), 401, "sign_in_required");
    }
  });

  it("counts for no other origin, listed or not", async () => {
    const account = await newAccount();
    const bindings = { ALLOWED_ORIGINS: "http://listed.localhost" };
    const rename = (headers) =>
      account.patch("account/", { name: "A" }, { bindings, headers: { ...account.as.headers, ...headers } });
    await refusal(rename({ origin: "http://localhost:3000" }), 403, "origin_not_allowed");
    await refusal(rename({ origin: "http://listed.localhost" }), 401, "sign_in_required");
    await refusal(rename({ "sec-fetch-site": "same-site" }), 401, "sign_in_required");
    await answer(rename({ origin: "http://localhost", "sec-fetch-site": "same-origin" }));
    const socket = { ...account.as.headers, upgrade: "websocket", origin: "http://hooks.example" };
    await refusal(
      call("https://hooks.example/ws/account/", { headers: socket, bindings: HOSTED }),
      403,
      "origin_not_allowed",
    );
  });

  it("is never stored with a hook, nor is a token, a link or Cloudflare Access's cookie", async () => {
    const [account, endpoint] = [await newAccount(), await newEndpoint()];
    const link = await answer(endpoint.api("links/", { key: endpoint.key, json: {} }), 201);
    const headers = {
      cookie: `theme=dark; ${account.as.headers.cookie}`,
      authorization: `Bearer ${(await account.token("write")).token}`,
      "x-link": link.url,
      "x-kept": "hds_",
    };
    expect(Object.keys((await endpoint.capture("{}", { headers })).headers)).toEqual(["content-type", "x-kept"]);
    const cookieOf = async (cookie) => (await endpoint.capture("{}", { headers: { cookie } })).headers.cookie;
    expect([await cookieOf("a=1; CF_Authorization=e30"), await cookieOf("a=1")]).toEqual([undefined, "a=1"]);
  });
});

describe("signing in", () => {
  const guess = (email, options) => auth("sign-in", { email, password: "not the password" }, options);

  it("fails in the same words, and after the same work, whether or not the account exists", async () => {
    const emails = [(await newAccount()).email, newEmail()];
    const sentences = await Promise.all(emails.map((email) => refusal(guess(email), 401, "sign_in_failed")));
    expect(sentences[0]).toBe(sentences[1]);

    const prepare = vi.fn((query) => env.DB.prepare(query));
    const normalize = vi.spyOn(String.prototype, "normalize");
    onTestFinished(() => normalize.mockRestore());
    const passwords = openPasswords({ ...env, DB: { prepare } });
    for (const email of emails) {
      vi.clearAllMocks();
      await expect(passwords.signIn({ email, password: "a guess" })).rejects.toMatchObject({ code: "sign_in_failed" });
      const hashes = normalize.mock.contexts.filter((text) => String(text) === "a guess");
      expect([prepare.mock.calls.length, hashes.length]).toEqual([1, 1]);
    }
  });

  it("is limited for an address and a network together, so that a guesser locks nobody else out", async () => {
    const { email } = await newAccount();
    for (const each of [email, newEmail()]) {
      await useUp(ATTEMPTS.guessesFromNetwork, `${each} 203.0.113.2`);
      const response = await auth("sign-in", { email: each.toUpperCase(), password: PASSWORD }, from("203.0.113.2"));
      expect(Number(response.headers.get("retry-after"))).toBeGreaterThan(800);
      await refusal(response, 429, "rate_limited");
    }
    await useUp(ATTEMPTS.guessesFromNetwork, `${email} 203.0.113.3`, 1);
    await answer(auth("sign-in", { email, password: PASSWORD }, from("203.0.113.3")));
    await refusal(guess(email, from("203.0.113.3")), 401, "sign_in_failed");
  });

  it("is limited for an address alone, and for a network alone, as are the other ways in", async () => {
    const email = newEmail();
    await useUp(ATTEMPTS.guessesFromAnywhere, email);
    await refusal(guess(email, from("203.0.113.4")), 429, "rate_limited");
    const options = from("203.0.113.5");
    for (const [allowance, ask] of [
      [ATTEMPTS.signInsFromNetwork, () => guess(newEmail(), options)],
      [ATTEMPTS.signUpsFromNetwork, () => signUp({}, options)],
      [ATTEMPTS.resetsFromNetwork, () => auth("reset", { token: "a", password: PASSWORD }, options)],
      [ATTEMPTS.pairingsFromNetwork, () => call("/api/pairings/", { json: { name: "a", scope: "read" }, ...options })],
    ]) {
      await useUp(allowance, "203.0.113.5");
      await refusal(ask(), 429, "rate_limited");
    }
  });

  it("is refused quickly while too many wait, and a failure's log holds no address", async () => {
    const answers = await runInDurableObject(env.AUTHENTICATORS.getByName("busy"), (authenticator) =>
      Promise.all(Array.from({ length: MAX_WAITING + 1 }, () => authenticator.ask("confirm", ["nobody", ""]))),
    );
    expect(answers.map(({ refused: [status] }) => status)).toEqual([...Array(MAX_WAITING).fill(403), 503]);

    const [log, email] = [watchLog(), newEmail()];
    await env.DB.exec("ALTER TABLE logins RENAME TO hidden");
    onTestFinished(() => env.DB.exec("ALTER TABLE hidden RENAME TO logins"));
    await refusal(guess(email), 503, "unavailable");
    expect(log).toMatchObject([{ during: "authenticator", reason: "SQLITE_ERROR" }]);
    expect(JSON.stringify(log)).not.toContain(email);
  });
});

describe("a password", () => {
  it("is hashed by scrypt at full cost, and is the same however its accents were typed", async () => {
    const stored = await hash("caf\u00e9 au lait");
    expect(stored).toMatch(/^scrypt\$16384\$8\$5\$[0-9a-f]{32}\$[0-9a-f]{64}$/);
    expect(await verify({ hash: stored, password: "cafe\u0301 au lait" })).toBe(true);
    // RFC 7914, section 12.
    const vector = "scrypt$1024$8$16$NaCl$fdbabe1c9d3472007856e7190d01e9fe7c6ad7cbc8237830e77376634b373162";
    expect(await verify({ hash: vector, password: "password" })).toBe(true);
  });

  it("is changed with the old one, which ends other sessions and reset links", async () => {
    const account = await newAccount();
    const [other, links] = [await newSession(account.id), printedLinks()];
    await auth("request-reset", { email: account.email });
    const new_password = "another long password";
    await refusal(account.post("account/password/", { password: "wrong", new_password }), 403, "password_wrong");
    await answer(account.post("account/password/", { password: PASSWORD, new_password }), 204);
    await answer(account.get("account/"));
    await refusal(other.get("account/"), 401, "sign_in_required");
    await refusal(auth("reset", { token: tokenIn({ url: links[0] }), password: PASSWORD }), 400, "reset_invalid");
    await signIn(account.email, new_password);
    await useUp(ATTEMPTS.confirmations, account.id);
    await refusal(account.remove("account/", { password: new_password }), 429, "rate_limited");
  });

  it("is reset by a link that works once, is stored hashed, and ends every session and other link", async () => {
    const [account, links] = [await newAccount(), printedLinks()];
    for (const email of [account.email, newEmail(), account.email.toUpperCase()]) {
      await answer(auth("request-reset", { email }), 204);
    }
    expect(links).toEqual([1, 2].map(() => expect.stringMatching(/^http:\/\/localhost\/reset#\w{24}$/)));
    const tokens = links.map((url) => tokenIn({ url }));
    expect(JSON.stringify(await rows("SELECT * FROM resets"))).not.toContain(tokens[0]);
    const reset = (token) => auth("reset", { token, password: "another long password" });
    await answer(reset(tokens[0]), 204);
    for (const token of tokens) await refusal(reset(token), 400, "reset_invalid");
    await refusal(account.get("account/"), 401, "sign_in_required");
    await signIn(account.email, "another long password");

    await auth("request-reset", { email: account.email });
    await run("UPDATE resets SET expires_at = expires_at - 3600001");
    await refusal(reset(tokenIn({ url: links[2] })), 400, "reset_invalid");
  });

  it("has its reset answered before the address is looked up, and limited for any address", async () => {
    const [log, email] = [watchLog(), newEmail()];
    const AUTHENTICATORS = { getByName: () => ({ ask: () => Promise.reject(new Error("down")) }) };
    await answer(auth("request-reset", { email }, { bindings: { AUTHENTICATORS } }), 204);
    expect(log).toMatchObject([{ during: "reset e-mail" }]);
    await useUp(ATTEMPTS.resetEmails, email);
    await refusal(auth("request-reset", { email }), 429, "rate_limited");
  });

  it("has its reset e-mailed only with a link to an origin that the caller did not choose", async () => {
    const [{ email }, log, sent] = [await newAccount(), watchLog(), []];
    const spy = vi.spyOn(globalThis, "fetch").mockImplementation(async (request) => {
      sent.push(/http\S+\/reset/.exec((await request.json()).text)[0]);
      return new Response("{}", { status: sent.length === 3 ? 403 : 200 });
    });
    onTestFinished(() => spy.mockRestore());
    const mail = { ...HOSTED, RESEND_API_KEY: "a", EMAIL_FROM: "a@example.com", RESEND_BASE_URL: "http://127.0.0.1:9" };
    const ask = (origin, bindings, cf) => call(`${origin}/api/auth/request-reset/`, { json: { email }, bindings, cf });
    await refusal(ask("http://localhost", HOSTED), 409, "email_unavailable");
    await refusal(ask("https://chosen.example", mail), 409, "email_unavailable");
    await ask("https://chosen.example", { ...mail, PUBLIC_BASE_URL: "https://own.example" });
    await ask("https://edge.example", mail, { colo: "AMS" });
    await answer(ask("http://localhost", mail), 204);
    expect(sent).toEqual(["https://own.example/reset", "https://edge.example/reset", "http://localhost/reset"]);
    expect(log).toEqual([{ during: "reset e-mail", reason: "Resend answered 403." }]);
  });
});
