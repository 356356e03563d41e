import { cpSync, existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { accountClient } from "../../core/client/account-client.ts";
import { VARIABLES } from "../../core/config/variables.ts";
import { deploy } from "../../scripts/deploy/deploy.ts";
import { stagePages } from "../../scripts/deploy/pages.ts";
import { readProject } from "../../scripts/deploy/project.ts";
import { visit } from "../../scripts/deploy/visit.ts";
import { wranglerFor } from "../../scripts/deploy/wrangler.ts";
import { launchBrowser } from "../support/browser.ts";
import { newEndpoint } from "../support/http.ts";
import { testProfile } from "../support/page.ts";
import { descendantsOf, expectEnded, freePort, launch, ROOT, testFolder } from "../support/process.ts";
import { startReceiver } from "../support/receiver.ts";

const CONFIG = readFileSync(join(ROOT, "wrangler.toml"), "utf8");
const SETUP_TOKEN = "a-token-that-the-user-chose";
const KEY = "a deployment key that the user keeps";
const OFFLINE = { NO_COLOR: "1", WRANGLER_SEND_METRICS: "false", CLOUDFLARE_CF_FETCH_ENABLED: "false" };

/** A copy of wrangler.toml with more variables, out of reach of .dev.vars, and with nothing left to build. */
function writeConfig(folder, vars = "") {
  const moved = CONFIG.replace(/^(main|directory|migrations_dir) = "/gm, `$1 = "${ROOT}/`);
  const file = join(folder, "wrangler.toml");
  writeFileSync(file, moved.replace(/^\[build\]\n(.+\n)+/m, "").replace(/^\[vars\]\n(.+\n)+/m, `[vars]\n${vars}\n`));
  return file;
}

function pretendAccount() {
  const folder = testFolder();
  const [program, file, keyFile] = ["wrangler.mjs", "account.json", "key"].map((name) => join(folder, name));
  cpSync(join(import.meta.dirname, "deploy-wrangler.js"), program);
  let account = { databases: [], projects: [] };
  async function run({ vars, env = {}, mayNeedAdmin = true, meets, ...options } = {}) {
    writeFileSync(file, JSON.stringify({ ...account, calls: [], failsAt: undefined, declines: undefined, ...meets }));
    const said = [];
    await deploy({
      project: readProject(writeConfig(folder, vars), env),
      wrangler: wranglerFor(undefined, program),
      pagesFolder: join(folder, "pages"),
      say: (text) => said.push(text),
      visit: async () => ({ answers: true, mayNeedAdmin }),
      ...{ env, keyFile, ...options },
    }).catch((error) => said.push(`Stopped: ${error.message}`));
    account = JSON.parse(readFileSync(file, "utf8"));
    return { ...account, said: said.join("\n") };
  }
  return { run, keyFile };
}

describe("against a stand-in for wrangler", () => {
  const LOOKING = ["deploy --dry-run", "d1 list", "secret list", "d1 list"];

  test("a first install creates each thing before what needs it, and an upgrade keeps them", async () => {
    const { run, keyFile } = pretendAccount();
    const first = await run();
    expect(first.calls).toEqual([
      ...[...LOOKING, "d1 create", "d1 migrations apply", "deploy"],
      ...["pages project list", "pages project create", "pages project list", "pages deploy"],
    ]);
    const { DEPLOYMENT_KEY: key, SETUP_TOKEN: token } = first.secrets;
    expect(first.said).toContain(`https://hookdiff-app-4x.pages.dev/invite#${token}`);
    expect([key, token]).toEqual([readFileSync(keyFile, "utf8").trim(), expect.stringMatching(/^[\da-f]{64}$/)]);
    expect([first.said.includes(key), existsSync(first.secretsFile)]).toEqual([false, false]);
    expect(statSync(keyFile).mode & 0o777).toBe(0o600);

    const second = await run({ mayNeedAdmin: false, env: { HOOKDIFF_DEPLOYMENT_KEY: KEY } });
    expect(second.calls).toEqual([...LOOKING, "d1 migrations apply", "deploy", "pages project list", "pages deploy"]);
    expect(second.secrets.DEPLOYMENT_KEY).toBe(key);
    expect(second.said).toContain("HOOKDIFF_DEPLOYMENT_KEY is unused");
    expect(second.said).not.toContain("/invite");

    const afterDeletion = await run({ workerOnly: true, meets: { secrets: undefined } });
    expect(afterDeletion.secrets.DEPLOYMENT_KEY).toBe(key);
  });

  test("a failure stops it, and the next run goes on from there", async () => {
    const { run } = pretendAccount();
    const options = { workerOnly: true, vars: 'PUBLIC_BASE_URL = "https://hooks.example.com/"' };
    for (const failsAt of ["secret list", "d1 migrations apply"]) {
      const failed = await run({ ...options, meets: { failsAt } });
      expect([failed.calls.at(-1), failed.secrets]).toEqual([failsAt, undefined]);
      expect(failed.said).toMatch(/Stopped: .*deploy again, which is safe\.$/s);
    }
    expect((await run({ ...options, meets: { declines: true } })).said).toContain("Stopped: The Worker was not");
    const { calls, secrets, said } = await run(options);
    expect(calls).toEqual([...LOOKING, "d1 migrations apply", "deploy"]);
    expect(said).toContain(`https://hooks.example.com/invite#${secrets.SETUP_TOKEN}`);
  });

  test("secrets that the user chose, here or for the Deploy button, are used and not printed", async () => {
    const { run, keyFile } = pretendAccount();
    const secrets = { DEPLOYMENT_KEY: KEY, SETUP_TOKEN };
    expect(await run({ env: { HOOKDIFF_DEPLOYMENT_KEY: "short" } })).toMatchObject({
      calls: [],
      said: expect.stringContaining("HOOKDIFF_DEPLOYMENT_KEY must be 32 or more"),
    });
    for (const env of [{ HOOKDIFF_DEPLOYMENT_KEY: KEY, HOOKDIFF_SETUP_TOKEN: SETUP_TOKEN }, { WORKERS_CI: "1" }]) {
      const outcome = await run({ env, workerOnly: true });
      expect(outcome.secrets).toEqual(secrets);
      expect(outcome.said).toContain("https://hookdiff.mine.workers.test/invite#TOKEN");
    }
    expect(existsSync(keyFile)).toBe(false);
  });
});

test.each([
  ['MODE = "local"', "MODE must not be local"],
  ['SIGNUP = "open"', "SIGNUP is not one of hookdiff's variables"],
  [`DEPLOYMENT_KEY = "${KEY}"`, "DEPLOYMENT_KEY is a secret"],
  ["MAX_REQUESTS = 0", "MAX_REQUESTS must be a whole number"],
  ["ANONYMOUS =", "cannot be read at line"],
])("%s in wrangler.toml is refused", (vars, message) => {
  expect(() => readProject(writeConfig(testFolder(), vars), {})).toThrow(message);
});

test("the Deploy button asks for the two secrets that a deploy would generate, and explains each", () => {
  const read = (name) => readFileSync(join(ROOT, name), "utf8");
  const asked = read(".dev.vars.example").match(/^\w+(?==)/gm);
  expect(asked).toEqual(["DEPLOYMENT_KEY", "SETUP_TOKEN"]);
  expect(Object.keys(JSON.parse(read("package.json")).cloudflare.bindings)).toEqual(asked);
  const secrets = Object.keys(VARIABLES).filter((name) => VARIABLES[name].isSecret);
  expect(
    read(".dev.vars.example")
      .match(/\w+(?=="")/g)
      .sort(),
  ).toEqual(secrets.sort());
});

test("the visit tells an address that is not there yet from a deployment that is not ready", async () => {
  const patience = { tries: 2, pauseMs: 0 };
  const missing = await startReceiver((reply) => reply.writeHead(404).end("Nothing is here yet"));
  expect(await visit(missing.url, patience)).toEqual({ answers: false, mayNeedAdmin: true });
  expect(missing.received).toHaveLength(2);
  const broken = await startReceiver((reply) => reply.writeHead(503).end('{"error":"Why.","code":"misconfigured"}'));
  await expect(visit(broken.url, patience)).rejects.toThrow("is not ready. Why.");
  const gated = await startReceiver((reply, { url }) =>
    reply.writeHead(url === "/readyz" ? 302 : 200, { location: "/cdn-cgi/access/login/a" }).end(),
  );
  await expect(visit(gated.url, patience)).rejects.toThrow("Cloudflare Access stops senders");
});

test("--dry-run builds the Worker with the real wrangler", async () => {
  const api = await startReceiver((reply) => reply.writeHead(500).end());
  const env = { ...OFFLINE, CLOUDFLARE_API_BASE_URL: api.url };
  const { exited, output } = launch(process.execPath, ["scripts/deploy.ts", "--dry-run", "--worker-only"], { env });
  expect(await exited, output()).toBe(0);
  expect(output()).toMatch(/Total Upload.*env\.MODE \("hosted"\).*Nothing was sent to Cloudflare/s);
  expect(api.received).toEqual([]);
});

async function startPages() {
  const folder = testFolder();
  const config = writeConfig(folder);
  writeFileSync(join(folder, ".dev.vars"), `DEPLOYMENT_KEY="${KEY}"\nSETUP_TOKEN="${SETUP_TOKEN}"\n`);
  const cwd = join(folder, "pages");
  await stagePages(cwd, readProject(config, {}));
  const wrangler = (...args) =>
    launch(join(ROOT, "node_modules/.bin/wrangler"), [...args, "--persist-to", join(folder, "state")], {
      cwd,
      env: { ...OFFLINE, X_LOCAL_OBSERVABILITY: "false", WRANGLER_REGISTRY_PATH: join(folder, "registry") },
      detached: true,
    });
  const migration = wrangler("d1", "migrations", "apply", "DB", "--local", "-c", config);
  expect(await migration.exited, migration.output()).toBe(0);

  const ports = ["--ip", "127.0.0.1", "--port", `${await freePort()}`, "--inspector-port", `${await freePort()}`];
  const { child, waitFor, output } = wrangler("pages", "dev", "-c", "wrangler.json", "-c", config, ...ports);
  onTestFinished(async () => {
    const processes = descendantsOf(child.pid);
    if (child.exitCode === null) process.kill(-child.pid, "SIGKILL");
    await expectEnded(processes);
  });
  const [, url] = await waitFor(/Ready on (http:\S+:\d+)|ERROR/);
  expect(url, output()).toBeDefined();
  return url;
}

test("on Pages, hooks arrive live through the proxy, with their bytes, and the diff shows", async () => {
  const [url, browser] = await Promise.all([startPages(), launchBrowser()]);
  onTestFinished(() => browser.close());
  expect(await visit(url, { tries: 1 })).toEqual({ answers: true, mayNeedAdmin: true });

  const page = await (await testProfile(browser, url)).newPage();
  const opening = page.waitForEvent("websocket");
  const headers = (await page.goto(url)).headers();
  expect(headers["content-security-policy"]).toContain("default-src 'none'");
  expect(headers).not.toHaveProperty("access-control-allow-origin");
  const hookUrl = await page.locator("header code").textContent();
  expect(hookUrl).toMatch(new RegExp(`^${url}/hooks/`));
  const socket = await opening;
  const pushed = socket.waitForEvent("framereceived", ({ payload }) => payload.includes('"paid"'));
  for (const state of ["open", "paid"]) await fetch(hookUrl, { method: "POST", body: JSON.stringify({ state }) });
  await pushed;
  await page.getByRole("region", { name: "Changes" }).getByText('"open" → "paid"').waitFor();
  await page.reload();
  await page.getByText("Compared with #1").waitFor();

  const { url: other, client } = await newEndpoint(url);
  const body = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  await fetch(`${other}a%2Fb?c=%20`, { method: "PUT", body });
  expect(await client.getRequest(1)).toMatchObject({ method: "PUT", path: "/a%2Fb", query: "c=%20" });
  expect(await client.getBody(1)).toEqual(body);
  const statusOf = async (path) => (await fetch(url + path)).status;
  expect(await Promise.all(["/healthz", "/assets/gone.js", "/api/gone"].map(statusOf))).toEqual([200, 404, 404]);

  const details = { email: "admin@example.com", password: "a long enough password" };
  await accountClient({ server: url }).signUp({ ...details, name: "Admin", invitation: SETUP_TOKEN });
  const { request } = page.context();
  await request.post(`${url}/api/auth/sign-in/`, { data: details, headers: { origin: url } });
  expect(await (await request.get(`${url}/api/account/`)).json()).toMatchObject({ is_admin: true });
  expect(await visit(url, { tries: 1 })).toEqual({ answers: true, mayNeedAdmin: false });
});
