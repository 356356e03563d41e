import { expect, test } from "vitest";
import { page } from "vitest/browser";
import { describeServerAs, pathOf } from "./support/accounts.ts";
import { newEndpoint, openApp, stored } from "./support/app.tsx";
import { button, confirm, field, link, listed, sees, shownOnce, showsRequest } from "./support/screen.ts";

const saveLimits = () =>
  page.getByRole("form", { name: "Storage and limits" }).getByRole("button", { name: "Save" }).click();

test("a read-only link shows the requests with nothing to change them by, and never replaces a working key", async () => {
  const endpoint = await newEndpoint({ visibility: "private" });
  await endpoint.send({ n: 1 });
  endpoint.open("/settings");
  await button("New link").click();
  await field("Who is it for?").fill("Support");
  await confirm("Create it");
  const url = await shownOnce();
  openApp(pathOf(url));
  await expect.element(button("Clear all")).toBeVisible();

  localStorage.clear();
  openApp(pathOf(url));
  await sees("Read-only");
  await showsRequest(1);
  expect(location.hash).toBe("");
  for (const control of [button("Clear all"), button("Delete request 1"), link("Settings")])
    expect(control.query()).toBeNull();
});

test("replacing the key keeps the new one in this browser, and a revoked link is locked out", async () => {
  const endpoint = await newEndpoint({ visibility: "private" });
  endpoint.open("/settings");
  await button("New link").click();
  await confirm("Create it");
  const url = await shownOnce();
  await button("Replace the key").click();
  await confirm("Replace");
  await expect.poll(() => stored().endpoints[0].key).not.toBe(endpoint.key);
  await expect(endpoint.client.get()).rejects.toMatchObject({ status: 401 });
  await button("Revoke the link").click();
  await confirm("Revoke");
  await expect.element(button("Revoke the link")).not.toBeInTheDocument();
  localStorage.clear();
  openApp(pathOf(url));
  await sees("This endpoint is locked");
});

test("retention and limits are set, shown under the list, and followed by it", async () => {
  const endpoint = await newEndpoint();
  await endpoint.sendMany(3);
  describeServerAs({
    ceilings: { retention_days: 90, max_requests: 1000, rate_limit_per_minute: 6000, stored_bytes: 2 ** 20 },
  });
  endpoint.open("/settings");
  await sees("of 1.0 MiB.");
  await field("For how many days").fill("1");
  await field("How many at most").fill("2");
  await field("Requests a minute").fill("100");
  await field("Expire after, in hours").fill("1.5");
  await field("Path prefix").fill("/orders");
  await saveLimits();
  await sees("It expires on");
  expect(await endpoint.client.get()).toMatchObject({
    rate_limit_per_minute: 100,
    ttl_seconds: 5400,
    path_prefix: "/orders",
  });
  await link("Requests").click();
  await sees("Kept for 1 day, up to 2. Expires");
  await expect.poll(listed).toEqual([3, 2]);
  await endpoint.send({}, { path: "orders" });
  await expect.poll(listed).toEqual([4, 3]);
});
