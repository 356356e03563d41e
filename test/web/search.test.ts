import { expect, test } from "vitest";
import { page, userEvent } from "vitest/browser";
import { intercept, newEndpoint, openWith } from "./support/app.tsx";
import { button, listed, region, sees, showsRequest } from "./support/screen.ts";

const box = page.getByRole("searchbox");
const orders = () =>
  openWith({ note: "50% off", total: 50 }, { note: "500 off", total: 500 }, { note: "none", total: 5 });

test("/ leads to the search, which matches text literally and follows arrivals and deletions", async () => {
  const endpoint = await orders();
  await showsRequest(3);
  await userEvent.keyboard("/50% OFF");
  await expect.poll(listed).toEqual([1]);
  await showsRequest(1);
  await sees("1 match");
  await endpoint.send({ note: "other" });
  await endpoint.send({ note: "also 50% off" });
  await expect.poll(listed).toEqual([5, 1]);
  await sees("Compared with #4");
  await endpoint.client.deleteRequest(1);
  await expect.poll(listed).toEqual([5]);
  await userEvent.keyboard("{Escape}");
  await expect.poll(listed).toEqual([5, 4, 3, 2]);
});

test("a filter is searched for too, and is kept in the URL", async () => {
  const endpoint = await orders();
  await box.fill('{"total": {"$gte": 50}}');
  await userEvent.keyboard("{Enter}");
  await expect.poll(listed).toEqual([2, 1]);
  endpoint.open(location.search);
  await expect.element(box).toHaveValue('{"total": {"$gte": 50}}');
  await expect.poll(listed).toEqual([2, 1]);
});

test("a filter that cannot be read says why", async () => {
  await orders();
  await box.fill('{"total": {"$big": 1}}');
  await expect.element(page.getByRole("alert")).toMatchTextContent(/Could not search\..*\$big/);
});

test("no match says so, and offers the way back", async () => {
  await orders();
  await box.fill("absent");
  await button("Clear the search").click();
  await expect.poll(listed).toEqual([3, 2, 1]);
  await expect.element(box).toHaveValue("");
});

test("a search that fails can be retried", async () => {
  await orders();
  const restore = intercept(/q=/);
  await box.fill("off");
  await sees("Could not search.");
  restore();
  await button("Try again").click();
  await expect.poll(listed).toEqual([2, 1]);
});

test("results are paged as they scroll", async () => {
  const endpoint = await newEndpoint();
  await Promise.all(Array.from({ length: 10 }, () => endpoint.sendMany(11)));
  endpoint.open('?q="n"');
  await sees("100 matches so far");
  region("Request list").element().scrollTop = 5400;
  await sees("110 matches");
});
