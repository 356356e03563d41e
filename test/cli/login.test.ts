import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { SERVICE_TOKEN, testServerBehindAccess } from "../support/access.ts";
import { post, startFollowing } from "../support/following.ts";
import { testFolder } from "../support/process.ts";
import { startReceiver } from "../support/receiver.ts";
import { testServer } from "../support/server.ts";
import { runCli } from "./run-cli.ts";

const DETAILS = { email: "owner@example.com", password: "a long enough password" };

/** Signs up and in, and gives a way to call the API as that browser would. */
async function browserOn(server, { invitation, headers } = {}) {
  let cookie = "";
  async function ask(method, path, body) {
    const response = await fetch(`${server}/api/${path}`, {
      method,
      headers: { ...headers, cookie, origin: server, "content-type": "application/json" },
      body: JSON.stringify(body),
    });
    expect(response.ok, await response.clone().text()).toBe(true);
    return response;
  }
  await ask("POST", "auth/sign-up/", { ...DETAILS, name: "Owner", invitation });
  [cookie] = (await ask("POST", "auth/sign-in/", DETAILS)).headers.get("set-cookie").split(";");
  return ask;
}

function newUser() {
  const cwd = testFolder();
  const hookdiff = (line, options) => runCli(line.split(" "), { cwd, ...options });
  const login = (flags, decide, env) =>
    hookdiff(`login ${flags}`, {
      env,
      onStart: (child) => child.stdout.once("data", (line) => decide(/(?:code |"user_code":")([\w-]+)/.exec(line)[1])),
    });
  return { cwd, hookdiff, login, fileOf: (name) => join(cwd, `hookdiff/profiles/${name}.json`) };
}

test("the first admin signs in by a code, works as their account, and signs out", async () => {
  const { url, output } = await testServer({ hosted: true, env: { HOOKDIFF_ANONYMOUS: "false" } });
  const ask = await browserOn(url, { invitation: output().match(/http\S+\/invite#(\S+)/)[1] });
  const decide = (approved) => (code) => ask("PUT", `pairings/${code}/`, { approved });
  const { hookdiff, login, fileOf } = newUser();
  const [full, reader, declined] = await Promise.all([
    login(`--server ${url}`, decide(true)),
    login(`--server ${url} --profile reader --scope read --json`, decide(true)),
    login(`--server ${url} --profile declined`, decide(false)),
  ]);
  const { token } = JSON.parse(readFileSync(fileOf("default"), "utf8"));
  expect(full).toMatchObject({ code: 0, stdout: expect.stringContaining(`Signed in to ${url} as ${DETAILS.email}`) });
  expect(full.stdout + full.stderr).not.toContain(token);
  expect(statSync(fileOf("default")).mode & 0o777).toBe(0o600);
  const summary = { profile: "reader", server: url, email: DETAILS.email, scope: "read" };
  expect(JSON.parse(reader.stdout.split("\n")[1])).toEqual(summary);
  expect(declined).toMatchObject({ code: 2, stderr: expect.stringContaining("declined") });

  const [created, , refused, profiles] = await Promise.all([
    hookdiff("create --slug from-cli"),
    ask("POST", "endpoints/", { slug: "from-dashboard" }),
    hookdiff("create", { env: { HOOKDIFF_PROFILE: "reader" } }),
    hookdiff("profiles --json"),
  ]);
  expect([created.stdout, refused.code]).toEqual([`${url}/hooks/from-cli/\n`, 2]);
  expect(created.stderr).toContain("hookdiff send from-cli --sample");
  expect(JSON.parse(profiles.stdout)).toEqual([{ ...summary, profile: "default", scope: "write" }, summary]);

  const other = await startReceiver((reply) => reply.end("[]"));
  const [listed, read, byToken] = await Promise.all([
    hookdiff("list --json --profile reader", { env: { HOOKDIFF_SERVER: other.url } }),
    hookdiff("requests from-dashboard"),
    runCli(["create", "--server", url, "--key", token, "--ttl", "1m"]),
    hookdiff(`list --server ${other.url}`),
    hookdiff(`requests ${other.url}/hooks/from-cli/ --profile reader`),
  ]);
  expect(JSON.parse(listed.stdout).map(({ slug }) => slug)).toEqual(
    expect.arrayContaining(["from-cli", "from-dashboard"]),
  );
  expect([read.code, byToken.code]).toEqual([0, 0]);
  expect(other.received.map(({ headers }) => headers.authorization)).toEqual([undefined, undefined]);

  const [renewed, out] = await Promise.all([
    login("--name renewed", decide(true)),
    hookdiff("logout --profile reader"),
  ]);
  expect([renewed.code, out.code]).toEqual([0, 0]);
  expect((await hookdiff(`list --key ${token}`)).stderr).toMatch(/was revoked.*Run `hookdiff login` again/);
  expect(await (await ask("GET", "tokens/")).json()).toMatchObject([{ name: "renewed" }]);
  expect(await hookdiff("list --profile reader")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("no profile"),
  });
});

test("behind Cloudflare Access, the service token goes with calls and sockets, to that server alone", async () => {
  const { url, direct, sockets } = await testServerBehindAccess();
  const ask = await browserOn(url, { headers: SERVICE_TOKEN });
  const [HOOKDIFF_ACCESS_CLIENT_ID, HOOKDIFF_ACCESS_CLIENT_SECRET] = Object.values(SERVICE_TOKEN);
  const env = { HOOKDIFF_ACCESS_CLIENT_ID, HOOKDIFF_ACCESS_CLIENT_SECRET };
  const { cwd, hookdiff, login } = newUser();
  const app = await startReceiver((reply) => reply.end("[]"));
  const moved = await startReceiver((reply) => reply.writeHead(307, { location: app.url }).end());
  const [without, around, half] = await Promise.all([
    hookdiff(`create --server ${url}`),
    hookdiff(`create --server ${direct}`, { env }),
    hookdiff(`create --server ${url}`, { env: { HOOKDIFF_ACCESS_CLIENT_ID } }),
    hookdiff(`list --server ${moved.url}`, { env }),
    hookdiff(`requests ${app.url}/hooks/a/ --server ${url}`, { env }),
    login(`--server ${url} --profile gated`, (code) => ask("PUT", `pairings/${code}/`, { approved: true }), env),
  ]);
  expect(without.stderr).toMatch(/asks for a sign-in.*HOOKDIFF_ACCESS_CLIENT_ID/);
  expect(around.stderr).toContain("Use the address that Access protects");
  expect(half.stderr).toContain("must both be set");
  expect(moved.received[0].headers).toMatchObject(SERVICE_TOKEN);

  const { url: hookUrl, slug } = await (await ask("POST", "endpoints/", {})).json();
  await startFollowing(["forward", slug, "--profile", "gated", "--to", app.url], { home: cwd });
  await expect.poll(() => sockets, { timeout: 10_000 }).toEqual([true]);
  await post(hookUrl, { n: 1 });
  await expect.poll(() => app.received.length, { timeout: 10_000 }).toBe(3);
  expect(JSON.stringify(app.received)).not.toMatch(/cf-access|authorization/);
});

test("login outlasts a failed call, and keeps a profile until it has a better one", async () => {
  const pairing = { device_code: "d", user_code: "U", url: "/device", interval_seconds: 0, expires_at: "2999-01-01" };
  const refusal = (status, code) => [status, { error: "No.", code }];
  const answers = [
    ...[[201, pairing], refusal(503, "unavailable"), refusal(400, "pairing_pending"), [201, { id: "i", token: "t" }]],
    refusal(503, "unavailable"),
    ...[[201, pairing], refusal(404, "pairing_not_found")],
    refusal(503, "unavailable"),
  ];
  const { url } = await startReceiver((reply) => {
    const [status, body] = answers.shift();
    reply.writeHead(status).end(JSON.stringify(body));
  });
  const { hookdiff, fileOf } = newUser();
  expect((await hookdiff(`login --server ${url}`)).stdout).toContain(`Signed in to ${url}.`);
  expect(await hookdiff("login")).toMatchObject({ code: 2, stderr: expect.stringContaining("has expired") });
  writeFileSync(fileOf("damaged"), '{"token": "half');
  const [profiles, misnamed] = await Promise.all([hookdiff("profiles"), hookdiff("login --profile ../a")]);
  expect(profiles).toMatchObject({
    stdout: `default  ${url}    write\n`,
    stderr: expect.stringContaining("left unused"),
  });
  expect(misnamed.stderr).toContain("not a profile's name");
  expect(await hookdiff("logout")).toMatchObject({ code: 1, stderr: expect.stringContaining("may still work") });
  expect(() => statSync(fileOf("default"))).toThrow("ENOENT");
});
