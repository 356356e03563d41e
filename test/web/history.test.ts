import { expect, test } from "vitest";
import { page, userEvent } from "vitest/browser";
import { intercept, newEndpoint, openWith } from "./support/app.tsx";
import { button, region, rowsOf, sees, showsRequest, tab } from "./support/screen.ts";

const order = (total, type = "order.updated") => ({ type, total });
const values = () => rowsOf("Values").map((row) => row.replace(/ \d\d:\d\d:\d\d| order\.\w+/g, ""));
const dots = () => [...document.querySelectorAll("figure a")];

test("Track shows a field across all requests with its changes marked, live, and is kept with the endpoint", async () => {
  const endpoint = await openWith(order(10), { other: 1 }, order(10), order(30));
  await button("Track total").click();
  await expect.poll(values).toEqual(["#4 ~ 30", "#3 10", "#1 10"]);
  await endpoint.send(order(20));
  await expect.poll(values).toEqual(["#5 ~ 20", "#4 ~ 30", "#3 10", "#1 10"]);
  expect((await endpoint.client.get()).tracked_paths).toEqual(["total"]);
  await page.getByLabelText("Only changes").click();
  await expect.poll(values).toEqual(["#5 ~ 20", "#4 ~ 30", "#1 10"]);
});

test("numbers are charted, and each point and each row leads to its request", async () => {
  (await openWith(order(10), order(30), order(20))).open("?view=history&path=total");
  await expect
    .poll(() => dots().map(({ title, style }) => `${title} at ${style.top}`))
    .toEqual(["#1: 10 at 100%", "#2: 30 at 0%", "#3: 20 at 50%"]);
  await userEvent.click(dots()[1]);
  await sees("Compared with #1");
  history.back();
  await region("Values").getByRole("link", { name: /#1 / }).click();
  await showsRequest(1);
});

test("any path can be typed, narrowed to an event type, and dropped again", async () => {
  const endpoint = await openWith(order(1), order(2, "order.created"), order(3));
  await tab("History").click();
  await sees("Follow a field through every request");
  await page.getByLabelText("Path to track").fill("type");
  await userEvent.keyboard("{Enter}absent{Enter}");
  await sees("No request has this path");
  await button("type").click();
  await expect.poll(values).toHaveLength(3);
  expect(dots()).toEqual([]);
  await page.getByLabelText("Only order.updated").click();
  await expect.poll(values).toHaveLength(2);
  await button("Stop tracking type").click();
  await sees("No request has this path");
  expect((await endpoint.client.get()).tracked_paths).toEqual(["absent"]);
});

test("a history that fails can be retried", async () => {
  const endpoint = await newEndpoint({ tracked_paths: ["total"] });
  await endpoint.send(order(1));
  const restore = intercept(/\/history/);
  endpoint.open("?view=history");
  await sees("Could not read the history.");
  restore();
  await button("Try again").click();
  await expect.poll(values).toEqual(["#1 1"]);
});

test("bodies too large to read whole are owned up to, in the history and in the search", async () => {
  const endpoint = await newEndpoint();
  await endpoint.send({ total: 1, filler: "x".repeat(5_000_000) });
  endpoint.open("?view=history&path=total");
  await sees("Read only in part: 1 large request.");
  await page.getByRole("searchbox").fill("absent");
  await sees("Searched only in part: 1 large request.");
});
