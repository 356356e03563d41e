import { afterAll, beforeAll, expect, test } from "vitest";
import { launchBrowser, sendGithubExample } from "../support/browser.ts";
import { openHome, seriousViolations, testProfile } from "../support/page.ts";
import { startServer } from "../support/server.ts";

let server;
let browser;
beforeAll(async () => {
  [server, browser] = await Promise.all([startServer(), launchBrowser()]);
});
afterAll(() => Promise.all([browser.close(), server.stop()]));

test.for([
  ["light", 1280],
  ["dark", 390],
])("in the %s theme at %i px, no view has a serious axe violation", async ([colorScheme, width]) => {
  const context = await testProfile(browser, server.url);
  const { page, hookUrl } = await openHome(context, server.url);
  await page.emulateMedia({ colorScheme });
  await page.setViewportSize({ width, height: 800 });
  await page.getByText("Send a request to get started").waitFor();
  expect(await seriousViolations(page)).toEqual([]);

  for (const method of ["GET", "PUT", "PATCH", "DELETE"]) await fetch(hookUrl, { method });
  await sendGithubExample(hookUrl, "label", "created");
  await sendGithubExample(hookUrl, "label", "edited");
  await page.getByText("Compared with #5").waitFor();
  await page.getByText("Show changes outside the body").click();
  expect(await seriousViolations(page)).toEqual([]);

  await page.getByRole("button", { name: "Track action" }).click();
  await page.getByRole("region", { name: "Values" }).getByRole("link").first().waitFor();
  expect(await seriousViolations(page)).toEqual([]);

  await page.getByRole("tab", { name: "Shape" }).click();
  await page.getByRole("region", { name: "Fields" }).getByRole("link").first().waitFor();
  expect(await seriousViolations(page)).toEqual([]);

  await page.keyboard.press("d");
  await page.getByText("Show headers").click();
  await page.locator("[style*=light-dark]").first().waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);

  await page.getByRole("button", { name: "Replay" }).click();
  expect(await seriousViolations(page)).toEqual([]);
  await page.keyboard.press("Escape");

  await page.getByRole("link", { name: "Settings" }).click();
  await page.getByLabel("Provider", { exact: true }).selectOption("generic");
  expect(await seriousViolations(page)).toEqual([]);
  const rightEdges = await page
    .locator(".field")
    .evaluateAll((fields) => fields.map((field) => field.getBoundingClientRect().right));
  expect(Math.max(...rightEdges)).toBeLessThan(width);

  await page.getByRole("link", { name: "Delivery" }).click();
  await page.getByRole("button", { name: "Add a destination" }).click();
  await page.getByLabel("URL", { exact: true }).fill(`${server.url}/hooks/nobody-has-this/`);
  await page.getByRole("button", { name: "Headers, transform and retries" }).click();
  await page.getByLabel("Waits between attempts").fill("");
  expect(await seriousViolations(page)).toEqual([]);
  await page.getByRole("button", { name: "Add it" }).click();
  await page.getByRole("button", { name: "Close" }).click();
  await fetch(hookUrl);
  const pages = { Destinations: "1 dead", Deliveries: "404 · ", Incidents: "1 time", Statistics: "1 failed" };
  for (const [name, text] of Object.entries(pages)) {
    await page.getByRole("navigation").getByRole("link", { name }).click();
    await page.getByText(text).waitFor();
    expect(await seriousViolations(page)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  }
});
