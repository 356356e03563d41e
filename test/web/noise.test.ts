import { expect, test } from "vitest";
import { page, userEvent } from "vitest/browser";
import { intercept, newEndpoint, openWith } from "./support/app.tsx";
import { button, lacks, rowsOf, sees } from "./support/screen.ts";

const event = (n) => ({ id: `evt_${n}`, items: [{ sku: "A", updated_at: n }], total: n * 100 });
const paths = () => rowsOf("Changes").map((row) => row.split(" ")[1]);
const rulesOf = (endpoint) => expect.poll(async () => (await endpoint.client.get()).ignore_paths);

test("ids and times are suggested, ignored in one click, counted, and one click away", async () => {
  const endpoint = await openWith(event(1), event(2), event(3));
  await button("Ignore them").click();
  await expect.poll(paths).toEqual(["total"]);
  await rulesOf(endpoint).toEqual(["id", "items[*].updated_at"]);
  await lacks("Changing in nearly every request");
  await button("Show 2 ignored").click();
  await expect.poll(paths).toEqual(["id", "items[0].updated_at", "total"]);
});

test("suggestions can be taken one by one, or dismissed", async () => {
  const many = (n) => Object.fromEntries([..."abcdef"].map((key) => [`${key}_id`, n]));
  const endpoint = await openWith(many(1), many(2), many(3));
  await button("and 2 more").click();
  await button("Ignore f_id from now on").click();
  await rulesOf(endpoint).toEqual(["f_id"]);
  await button("Dismiss the suggestion").click();
  await lacks("Changing in nearly every request");
});

test("Ignore on a change covers that field in every item, and a failure to save can be retried", async () => {
  const endpoint = await openWith(event(1), event(2));
  const restore = intercept(/^PATCH/);
  await button("Ignore items[*].updated_at").click();
  await sees("Could not save the change.");
  restore();
  await button("Try again").click();
  await rulesOf(endpoint).toEqual(["items[*].updated_at"]);
});

test("rules can be written and removed, and one that cannot be read is refused", async () => {
  const endpoint = await openWith(event(1), event(2));
  await button("Ignore rules").click();
  const field = page.getByLabelText("Path to ignore");
  await userEvent.keyboard("a..b{Enter}");
  expect(field.element().validationMessage).toContain("cannot be read at character 2");
  await field.fill("**.*_at");
  await button("Add").click();
  await rulesOf(endpoint).toEqual(["**.*_at"]);
  await button("Stop ignoring **.*_at").click();
  await rulesOf(endpoint).toEqual([]);
  await button("Close").click();
  await lacks("Changes at or under these paths");
});

test("rules changed elsewhere apply at once", async () => {
  const endpoint = await openWith(event(1), event(2));
  await sees("● Connected");
  await endpoint.client.update({ ignore_paths: ["**"] });
  await sees("Show 3 ignored");
});

test("without the key, a rule holds for this page and says so", async () => {
  const endpoint = await newEndpoint({ remembered: false });
  for (const n of [1, 2]) await endpoint.send(event(n));
  endpoint.open();
  await button("Ignore id").click();
  await sees("Kept for this page only.");
  await sees("Show 1 ignored");
  await rulesOf(endpoint).toEqual([]);
});
