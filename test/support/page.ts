import { AxeBuilder } from "@axe-core/playwright";
import { expect, onTestFinished } from "vitest";

/** A fresh browser profile. An error, a policy violation or a call to another origin fails the test. */
export async function testProfile(browser, origin) {
  const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"] });
  const faults = [];
  context.on("weberror", (error) => faults.push(error.error().message));
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("request", (request) => request.url().includes(origin) || faults.push(request.url()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  return context;
}

export async function openHome(context, origin) {
  const page = await context.newPage();
  await page.goto(origin);
  return { page, hookUrl: await page.locator("header code").textContent() };
}

export async function seriousViolations(page) {
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ["violations"] })
    .analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  return serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}
