import { expect, test, vi } from "vitest";
import { cdp } from "vitest/browser";
import { intercept, newEndpoint, openWith } from "./support/app.tsx";
import { button, sees } from "./support/screen.ts";

const isDark = () => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)[0]) < 128;
const setSystem = (value) =>
  cdp().send("Emulation.setEmulatedMedia", { features: [{ name: "prefers-color-scheme", value }] });

test("the theme follows the system until toggled, and then the choice is kept", async ({ onTestFinished }) => {
  onTestFinished(() => setSystem("light"));
  await openWith();
  await expect.element(button("Switch to the dark theme")).toBeVisible();
  await setSystem("dark");
  await expect.poll(isDark).toBe(true);
  await button("Switch to the light theme").click();
  expect(isDark()).toBe(false);
  expect(localStorage.getItem("hookdiff.theme")).toBe("light");
});

test("a theme chosen in another tab applies here", async () => {
  await openWith();
  localStorage.setItem("hookdiff.theme", "dark");
  dispatchEvent(new StorageEvent("storage"));
  expect(isDark()).toBe(true);
});

test("a fault in drawing shows a sentence and a way to retry", async () => {
  const endpoint = await newEndpoint();
  const restore = intercept(/view=summary/, async () => Response.json([{ seq: 1 }]));
  endpoint.open();
  await sees("Could not draw this page.");
  restore();
  await button("Try again").click();
  await sees("Send a request to get started");
});

test("the background worker answers a job", async () => {
  const post = vi.spyOn(window, "postMessage").mockImplementation(() => {});
  await import("../../web/jobs/worker.ts");
  const data = { name: "presentBody", input: [{ bytes: Uint8Array.of(49), contentType: "application/json" }] };
  dispatchEvent(new MessageEvent("message", { data }));
  await expect.poll(() => post.mock.lastCall?.[0].result.kind).toBe("json");
});

test("the entry point draws the app into the page", async () => {
  history.replaceState(null, "", "/no-such-endpoint");
  document.body.append(Object.assign(document.createElement("div"), { id: "app" }));
  await import("../../web/main.tsx");
  await sees("There is no such endpoint");
});

test("a slug's characters are drawn one by one", async () => {
  const endpoint = await openWith({});
  await sees("1 request");
  const drawn = [...document.querySelectorAll("header *")].filter(({ textContent }) =>
    textContent.includes(endpoint.slug),
  );
  expect(new Set(drawn.map((each) => getComputedStyle(each).fontVariantLigatures))).toEqual(new Set(["none"]));
});
