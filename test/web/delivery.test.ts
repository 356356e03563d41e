import { expect, test } from "vitest";
import { page } from "vitest/browser";
import { deliveryClient } from "../../core/client/delivery-client.ts";
import { durationsText, readDurations } from "../../web/ui/durations.ts";
import { newEndpoint } from "./support/app.tsx";
import {
  button,
  choose,
  copied,
  field,
  lacks,
  link,
  region,
  rowsOf,
  sees,
  shownOnce,
  showsRequest,
} from "./support/screen.ts";

/** An endpoint whose one destination is a second endpoint, which records what it is sent. */
async function withDestination(settings = {}, response = null) {
  const target = await newEndpoint({ remembered: false, response });
  const source = await newEndpoint();
  const delivery = deliveryClient({ server: location.origin, key: source.key }, source.slug);
  const destination = await delivery.addDestination({ url: target.url, name: "Billing", ...settings });
  return { source, target, delivery, destination };
}

test("a destination is added with a previewed transform, and its delivery shows beside the request", async () => {
  const target = await newEndpoint({ remembered: false });
  const source = await newEndpoint();
  source.open();
  await link("Delivery").click();
  await button("Add a destination").click();
  await field("URL").fill(target.url);
  await field("Filter").fill("{oops");
  await button("Add it").click();
  await sees("Could not add it. The filter is not JSON.");
  await field("Filter").fill('{"id": {"$gt": 12345678901234567890}}');
  await button("Headers, transform and retries").click();
  await field("Extra headers").fill("X-Team: payments");
  await field("Transform").fill('{"order": id}');
  await button("Preview").click();
  await sees("Send the endpoint a request first.");
  await source.send('{"id": 12345678901234567890}');
  await source.send('{"id": 7}');
  await button("Preview").click();
  await expect.element(region("Request 2, transformed")).toMatchTextContent('"order": 7');
  await field("on request #").fill("1");
  await button("Preview").click();
  await expect.element(region("Request 1, transformed")).toMatchTextContent('"order": 12345678901234567890');
  await field("Waits between attempts").fill("90s, 2 min 1h");
  await page.getByLabelText("Keep strict order", { exact: false }).click();
  await page.getByLabelText("Add the request's sub-path", { exact: false }).click();
  await button("Add it").click();
  expect(await shownOnce()).toMatch(/^\S{32,}$/);
  await sees("filtered, transformed, in order");

  await source.send('{"id": 12345678901234567890}');
  await source.send('{"id": 12345678901234567891}');
  await sees("1 delivered");
  const [sent, ...others] = (await target.client.listRequests()).items;
  expect([atob(sent.body_base64), sent.headers["x-team"], others]).toEqual([
    '{"order":12345678901234567891}',
    "payments",
    [],
  ]);

  await link("Requests").click();
  await page.getByRole("link", { name: /Delivered$/ }).click();
  await page.getByRole("button", { name: /^Delivered/ }).click();
  await button("Send again").click();
  await sees("by hand");
  await button("Only request #4").click();
  await link("Show the request").click();
  await showsRequest(4);
});

test("changing a destination keeps the headers left as dots, and removes those left out", async () => {
  const { source, target, delivery } = await withDestination({ headers: { "x-kept": "1", "x-gone": "2" } });
  source.open("/destinations");
  await button("Change").click();
  await field("Extra headers").fill("x-kept: •••x");
  await button("Save").click();
  await sees("Type the whole value of x-kept");
  await field("Extra headers").fill("x-kept: ••••••••");
  await field("Name").fill("Ledger");
  await field("Signed as").selectOptions("Standard Webhooks");
  await button("Save").click();
  await sees("Ledger");
  expect(await delivery.destinations()).toMatchObject([{ header_names: ["x-kept"], signing: "standard-webhooks" }]);
  await source.send({});
  await sees("1 delivered");
  expect((await target.client.getRequest(1)).headers["x-kept"]).toBe("1");
});

test("a destination is paused, resumed, given a new secret and deleted", async () => {
  const { source, destination } = await withDestination();
  source.open("/destinations");
  await button("Pause").click();
  await sees("Paused");
  await source.send({});
  await link("1 queued").click();
  await page.getByRole("button", { name: /^Queued/ }).click();
  await sees("Not tried yet.");
  await link("Destinations").click();
  await button("Resume").click();
  await sees("1 delivered");
  await choose("More for Billing", "Rotate the secret…");
  await button("Rotate it").click();
  expect(await shownOnce()).not.toBe(destination.secret);
  await choose("More for Billing", "Delete…");
  await button("Delete it").click();
  await sees("No destinations yet.");
});

test("a dead delivery raises an incident, shows the reply, and is retried in bulk", async () => {
  const { source, target } = await withDestination({ retry_delays_seconds: [0] }, { status: 503, body: "down" });
  source.open();
  await source.send({});
  await link("Delivery 1 open").click();
  await page.getByRole("button", { name: /Billing/ }).click();
  await button("Resolve").click();
  await lacks("1 open");
  await link("Show the deliveries").click();
  await field("Status").selectOptions("Dead");
  await page.getByRole("button", { name: /^Dead.*503 · 2 attempts/ }).click();
  await sees("down");
  await target.client.update({ response: null });
  await button("Retry 1 dead").click();
  await sees("No deliveries to show.");
  await field("Status").selectOptions("Any");
  await field("Destination").selectOptions("Any");
  await sees("200 · 3 attempts");
});

test("an incident says which destination it is about, if that has no name", async () => {
  const { source, target } = await withDestination({ name: null, retry_delays_seconds: [] }, { status: 503 });
  await source.send({});
  source.open("/incidents");
  await sees(`Deliveries to ${location.host} were given up ${location.host}/hooks/${target.slug}`);
});

test("a delivery that waits says until when, an open breaker shows, and every attempt can be read", async () => {
  const { source, delivery } = await withDestination({ retry_delays_seconds: Array(20).fill(3600) }, { status: 500 });
  await source.send({});
  const latest = async () => (await delivery.deliveries({})).items[0];
  for (let count = 1; count <= 11; count++) {
    if (count > 1) await delivery.retry((await latest()).id);
    await expect.poll(latest).toMatchObject({ status: "retrying", attempt_count: count });
  }
  source.open("/destinations");
  await sees("Breaker open");
  await sees("failures in a row");
  await link("1 retrying").click();
  await page.getByRole("button", { name: /^Retrying/ }).click();
  await sees("The next attempt is due at");
  await button("Show the earlier attempts").click();
  await expect.poll(() => page.getByText("500", { exact: true }).all().length).toBe(11);
});

test("deliveries are paged", async () => {
  const { source } = await withDestination({ paused: true });
  await source.sendMany(51);
  source.open("/deliveries");
  await sees("#51");
  await button("Older").click();
  await expect.poll(() => rowsOf("Deliveries")).toEqual([expect.stringContaining("#1 ")]);
  await button("Newest").click();
  await sees("#51");
});

test("an event is published once for each idempotency key", async () => {
  const source = await newEndpoint();
  source.open("/publish");
  await field("Idempotency key").fill("a");
  await field("Data").fill('{"id": 12345678901234567890}');
  await button("Publish").click();
  await sees("Published as request #1");
  await button("Publish").click();
  await sees("That key was used before, for request #1");
  expect(atob((await source.client.getRequest(1)).body_base64)).toContain('"data":{"id":12345678901234567890}');
  await button("Copy as curl").click();
  await copied().toContain('"data":{"id":12345678901234567890}');
});

test("with de-duplication on, a repeat is marked and leads to its original", async () => {
  const source = await newEndpoint();
  source.open("/settings");
  const form = page.getByRole("form", { name: "Capture" });
  await form.getByLabelText("Do not deliver a repeat", { exact: false }).click();
  await field("The header that marks a repeat").fill("x-id");
  await form.getByRole("button", { name: "Save" }).click();
  await sees("Saved");
  for (const n of [1, 2]) await source.send({ n }, { headers: { "x-id": "same" } });
  await link("Requests").click();
  await expect.poll(() => rowsOf("Request list").map((row) => row.includes("duplicate"))).toEqual([true, false]);
  await link("#1").click();
  await showsRequest(1);

  await link("Settings").click();
  await form.getByLabelText("Answer 401 to senders without the key", { exact: false }).click();
  await form.getByRole("button", { name: "Save" }).click();
  await expect.poll(source.client.get).toMatchObject({ require_auth: true, deduplicate: { header: "x-id" } });
});

test("waits are written in their largest whole unit, and read back", () => {
  const seconds = [0, 0.5, 30, 90, 120, 86_400];
  expect(durationsText(seconds)).toBe("0s 0.5s 30s 90s 2m 24h");
  expect(readDurations(durationsText(seconds))).toEqual(seconds);
  expect(readDurations("")).toEqual([]);
  expect(() => readDurations("5 ms")).toThrow('Write "5ms" as a wait');
});
