import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchBrowser, sendGithubExample } from "../support/browser.ts";
import { openHome, seriousViolations, testProfile } from "../support/page.ts";
import { startServer, testServer } from "../support/server.ts";

let server;
let browser;
beforeAll(async () => {
  [server, browser] = await Promise.all([startServer(), launchBrowser()]);
});
afterAll(() => Promise.all([browser.close(), server.stop()]));

test("GitHub's payloads arrive live in the list, the detail and the diff", async () => {
  const context = await testProfile(browser, server.url);
  const { page, hookUrl } = await openHome(context, server.url);
  await sendGithubExample(hookUrl, "pull_request", "opened");
  await page.getByRole("region", { name: "Body" }).getByText('"opened"').waitFor();
  await sendGithubExample(hookUrl, "pull_request", "closed");

  const change = page
    .getByRole("region", { name: "Changes" })
    .getByRole("listitem")
    .filter({ hasText: "pull_request.state" });
  expect(await change.textContent()).toContain('"open" → "closed"');
  expect(await page.getByRole("region", { name: "Request list" }).getByRole("listitem").count()).toBe(2);
  expect(await page.getByText(/Connected|Reconnecting/).count()).toBe(0);

  await page.keyboard.press("d");
  await page.locator("[style*=light-dark]", { hasText: '"closed"' }).first().waitFor();
});

test("two tabs opened together share one endpoint", async () => {
  const context = await testProfile(browser, server.url);
  const [first, second] = await Promise.all([openHome(context, server.url), openHome(context, server.url)]);
  expect(first.hookUrl).toBe(second.hookUrl);
});

test("a chosen theme applies before the app's script has run", async () => {
  const context = await testProfile(browser, server.url);
  const { page } = await openHome(context, server.url);
  await page.getByRole("button", { name: "Switch to the dark theme" }).click();
  await page.route("**/assets/*.js", (route) => route.fulfill({ contentType: "text/javascript", body: "" }));
  await page.reload();
  expect(await page.evaluate(() => getComputedStyle(document.documentElement).colorScheme)).toBe("dark");
});

test("large bodies are compared in a worker that the policy allows", async () => {
  const context = await testProfile(browser, server.url);
  const { page, hookUrl } = await openHome(context, server.url);
  const worker = page.waitForEvent("worker");
  for (const n of [1, 2]) {
    const body = JSON.stringify({ n, filler: Array(30_000).fill("filler") });
    await fetch(hookUrl, { method: "POST", headers: { "content-type": "application/json" }, body });
  }
  await page.getByText("1 → 2").waitFor();
  expect((await worker).url()).toContain("/assets/");
});

test("the curl snippet, and then Copy as curl, send the same bytes", async () => {
  const context = await testProfile(browser, server.url);
  const { page, hookUrl } = await openHome(context, server.url);
  const runClipboard = async () => {
    await page.getByText("Copied!").waitFor();
    const command = await page.evaluate(() => navigator.clipboard.readText());
    await promisify(execFile)("sh", ["-c", command], { env: { ...process.env, no_proxy: "*" } });
  };
  await page.getByRole("button", { name: "Copy the snippet" }).click();
  await runClipboard();
  await page.reload();
  await page.getByRole("button", { name: "Copy as" }).click();
  await page.getByRole("menuitem", { name: "Copy as curl" }).click();
  await runClipboard();
  const [second, first] = await (await fetch(`${hookUrl.replace("/hooks/", "/api/endpoints/")}requests/`)).json();
  expect(first.body).toEqual({ event: "order.created", total: 1200 });
  expect(second.body_base64).toBe(first.body_base64);
  expect(second.headers).toEqual(first.headers);
});

test("on a hosted server the first admin signs up by the printed link, and a read-only link sees requests arrive", async () => {
  const hosted = await testServer({ hosted: true });
  const [invitation] = hosted.output().match(/http\S+\/invite#\S+/);
  const { origin } = new URL(invitation);
  const page = await (await testProfile(browser, origin)).newPage();
  await page.setViewportSize({ width: 390, height: 800 });
  await page.goto(invitation);
  await page.getByLabel("Name").fill("Admin");
  await page.getByLabel("E-mail").fill("admin@example.com");
  await page.getByLabel("Password", { exact: true }).fill("a long enough password");
  expect(await seriousViolations(page)).toEqual([]);
  await page.getByRole("button", { name: "Create the account" }).click();
  const hookUrl = await page.locator("header code").textContent();
  await sendGithubExample(hookUrl, "label", "created");

  await page.getByRole("link", { name: "Settings" }).click();
  await page.getByRole("button", { name: "New link" }).click();
  await page.getByRole("button", { name: "Create it" }).click();
  const shared = await page.getByRole("dialog").locator("code").textContent();
  const viewer = await (await testProfile(browser, origin)).newPage();
  await viewer.goto(shared);
  await viewer.getByRole("region", { name: "Body" }).getByText('"created"').waitFor();
  await sendGithubExample(hookUrl, "label", "edited");
  await viewer.getByText('"created" → "edited"').waitFor();

  const pages = {
    endpoints: "2 requests",
    teams: "No teams yet.",
    tokens: "No tokens yet.",
    admin: "admin@example.com",
  };
  for (const [path, text] of Object.entries(pages)) {
    await page.goto(`${origin}/${path}`);
    await page.getByRole("main").getByText(text).last().waitFor();
    expect(await seriousViolations(page)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  }
});
