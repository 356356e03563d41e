import { expect, test } from "vitest";
import { page } from "vitest/browser";
import { newEndpoint, openWith } from "./support/app.tsx";
import { button, choose, entry, lacks, rowsOf, sees } from "./support/screen.ts";

const event = (type, id, amount = 1) => ({ object: "event", type, data: { object: { id, amount } } });
const mixed = () =>
  openWith(
    event("invoice.created", "in_1"),
    event("invoice.paid", "in_2"),
    event("charge.failed", "ch_1"),
    event("invoice.paid", "in_1"),
  );
const comparedWith = (text) => expect.element(button(`Compared with ${text}`)).toBeVisible();

test("after another kind of event, better baselines are one click away, and the choice is remembered", async () => {
  const endpoint = await mixed();
  await comparedWith("#3 previous");
  await expect.element(button("Compare with #1, same object")).toBeVisible();
  await button("Compare with #2, same event type").click();
  await expect.poll(() => rowsOf("Changes")).toEqual(['~ data.object.id "in_2" → "in_1"']);
  await lacks("another kind of event");
  expect(location.search).toBe("?compare=type");

  await endpoint.send(event("charge.failed", "ch_2"));
  endpoint.open();
  await comparedWith("#3 same type");
});

test("a rule that finds nothing says so and falls back on the previous request", async () => {
  await mixed();
  await choose(/Compared with/, "Same object #1");
  await comparedWith("#1 same object");
  await entry(3).click();
  await sees("No earlier request is about this object.");
  await comparedWith("#2 previous");
});

test("a baseline below the listed requests is found on the server", async () => {
  const endpoint = await newEndpoint();
  await endpoint.send(event("invoice.paid", "in_1"));
  await Promise.all(Array.from({ length: 10 }, () => endpoint.sendMany(10)));
  await endpoint.send(event("invoice.paid", "in_1", 2));
  endpoint.open("?compare=object");
  await comparedWith("#1 same object");
  await choose(/Compared with/, "Same event type #1");
  await comparedWith("#1 same type");
});

test("any request can be the baseline, and holds as the selection moves", async () => {
  await mixed();
  await choose(/Compared with/, "Any request…");
  await page.getByLabelText("Request number").fill("2");
  await button("Compare").click();
  await comparedWith("#2");
  await entry(1).click();
  await expect.poll(() => location.search).toBe("?compare=2&request=1");
  await expect.poll(() => rowsOf("Changes")[0]).toBe('~ type "invoice.paid" → "invoice.created"');
});

test("the baseline can be in another endpoint, a private one too", async () => {
  const staging = await newEndpoint({ visibility: "private" });
  await staging.send({ mode: "test" });
  const live = await openWith({ mode: "live" });
  live.open("?view=diff");
  await choose(/Compared with/, "Any request…");
  await page.getByLabelText("Endpoint", { exact: true }).selectOptions(staging.slug);
  await sees('POST {"mode":"test"}');
  await page.getByLabelText("Recent requests").selectOptions("1");
  await button("Compare").click();
  await comparedWith(`${staging.slug} #1`);
  await expect.poll(() => rowsOf("Changes")).toEqual(['~ mode "test" → "live"']);
});

test("a chosen baseline that is not there says so", async () => {
  (await mixed()).open("?compare=99");
  await sees("Could not load #99 to compare with.");
  await comparedWith("#3 previous");
});
