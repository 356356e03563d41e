import { expect, test } from "vitest";
import { page, userEvent } from "vitest/browser";
import { deliveryClient } from "../../core/client/delivery-client.ts";
import { intercept, newEndpoint, openWith, watchSockets } from "./support/app.tsx";
import { button, entry, lacks, listed, region, sees, showsRequest, tab } from "./support/screen.ts";

const three = () => openWith({ n: 1 }, { n: 2 }, { n: 3 });
const jump = page.getByRole("button", { name: /Jump to latest/ });

test("an entry has its method, its time with the full date on hover, and a preview", async () => {
  const endpoint = await openWith({ hello: "world" });
  await expect.element(entry(1)).toBeVisible();
  const { received_at } = await endpoint.client.getRequest(1);
  const time = received_at.slice(11, 19);
  await expect.element(entry(1)).toHaveAccessibleName(`POST ${time} #1 {"hello":"world"}`);
  expect(entry(1).element().querySelector("time").title).toContain(`${received_at.slice(0, 4)} at ${time} UTC`);
  await sees("1 request");
  await sees(`last ${time}`);
});

test("each common method has a colour of its own, and the rest share grey", async () => {
  const endpoint = await newEndpoint();
  const methods = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "PURGE"];
  for (const method of methods) await endpoint.send(undefined, { method });
  endpoint.open();
  await expect.poll(listed).toHaveLength(7);
  const colours = methods.map((method) => getComputedStyle(region("Request list").getByText(method).element()).color);
  expect(colours.map((colour) => colours.indexOf(colour))).toEqual([0, 1, 2, 3, 4, 5, 5]);
});

test("the panel follows the newest until one is pinned, and then arrivals are counted", async () => {
  const endpoint = await openWith({ n: 1 });
  await showsRequest(1);
  await endpoint.send({ n: 2 });
  await showsRequest(2);
  await expect.element(jump).not.toBeInTheDocument();
  await entry(1).click();
  await expect.element(jump).toHaveAccessibleName("Jump to latest");
  await endpoint.sendMany(2);
  await expect.element(jump).toHaveAccessibleName("2 new requests · Jump to latest");
  await showsRequest(1);
  await jump.click();
  await showsRequest(4);
  expect(location.search).toBe("");
});

test("the selection and the view are in the URL, and Back retraces them", async () => {
  const endpoint = await three();
  await entry(2).click();
  await tab("Detail").click();
  await entry(1).click();
  await expect.poll(() => location.search).toBe("?request=1&view=detail");
  history.back();
  await showsRequest(2);
  endpoint.open(location.search);
  await showsRequest(2);
  await expect.element(tab("Detail")).toHaveAttribute("aria-selected", "true");
});

test("a link to a request that is not there says so", async () => {
  (await three()).open("?request=99");
  await sees("There is no request #99");
  await button("Show the latest").click();
  await showsRequest(3);
});

test("a long list is drawn only where visible, is paged, and holds still under arrivals", async () => {
  const endpoint = await newEndpoint();
  await Promise.all(Array.from({ length: 10 }, () => endpoint.sendMany(15)));
  endpoint.open("?request=3");
  await sees("150 requests");
  await sees("Compared with #2");
  expect(listed().length).toBeLessThan(40);

  await endpoint.client.deleteRequest(10);
  await sees("149 requests");
  const list = region("Request list").element();
  const restore = intercept(/before=51/);
  list.scrollTop = 5400;
  await sees("Could not update the list.");
  restore();
  await button("Try again").click();
  await expect.poll(() => list.scrollHeight).toBe(149 * 60);
  list.scrollTop = 7200;
  await expect.element(entry(28)).toBeInViewport();
  const top = entry(28).element().getBoundingClientRect().top;
  await endpoint.sendMany(2);
  await sees("151 requests");
  await expect.poll(() => entry(28).element().getBoundingClientRect().top).toBe(top);
  await jump.click();
  await expect.element(entry(152)).toBeInViewport();
});

test("a flood leaves the newest thousand listed, and takes no row from someone who is reading", async () => {
  const sockets = watchSockets();
  const endpoint = await three();
  await sees("● Connected");
  await showsRequest(3);
  const request = await endpoint.client.getRequest(3);
  const hear = (message) => sockets[0].dispatchEvent(new MessageEvent("message", { data: JSON.stringify(message) }));
  const flood = (from, to) => {
    for (let seq = from; seq <= to; seq++) {
      hear({ type: "request.received", request: { ...request, seq } });
      hear({ type: "request.responded", id: request.id, seq, response_status: 202 });
    }
  };
  const list = region("Request list").element();
  await entry(2).click();
  flood(4, 1503);
  await expect.element(jump).toHaveAccessibleName("1,500 new requests · Jump to latest");
  await sees("1,503 requests");
  expect(list.scrollHeight).toBe(1003 * 60);
  await showsRequest(2);

  // The server has heard of none of them.
  await jump.click();
  await expect.poll(listed).toEqual([3, 2, 1]);
  flood(1504, 3003);
  await showsRequest(3003);
  await sees("Answered 202");
  await expect.poll(() => list.scrollHeight).toBe(1000 * 60);
});

test("what retention removes far down the list changes the count and moves nothing", async () => {
  const endpoint = await newEndpoint();
  await Promise.all(Array.from({ length: 10 }, () => endpoint.sendMany(12)));
  endpoint.open();
  await sees("● Connected");
  await sees("120 requests");
  await endpoint.client.update({ max_requests: 110 });
  await sees("110 requests");
  expect(region("Request list").element().scrollHeight).toBe(100 * 60);
});

test("retention takes requests from the list, and leaves one that is still to be delivered", async () => {
  const endpoint = await newEndpoint();
  await deliveryClient({ server: location.origin, key: endpoint.key }, endpoint.slug).addDestination({
    url: `${location.origin}/hooks/nobody-has-this/`,
    filter: { waits: true },
  });
  await endpoint.send({ waits: true });
  await endpoint.sendMany(3);
  endpoint.open();
  await sees("● Connected");
  await sees("4 requests");
  await endpoint.client.update({ max_requests: 1 });
  await sees("2 requests");
  expect(listed()).toEqual([4, 1]);
});

test("a list that was read during a deletion is counted again", async () => {
  const endpoint = await newEndpoint();
  await endpoint.sendMany(3);
  let isDeleted = false;
  intercept(/^GET .*\/requests\/\?limit=100&/, async (pass) => {
    const response = await pass();
    if (isDeleted) return response;
    return Response.json(
      (await response.json()).filter(({ seq }) => seq !== 2),
      { headers: { "x-total-count": "3" } },
    );
  });
  endpoint.open();
  await sees("● Connected");
  await sees("3 requests");
  expect(listed()).toEqual([3, 1]);
  isDeleted = true;
  await endpoint.client.deleteRequest(2);
  await sees("2 requests");
});

test("deleting is immediate, and the next most recent takes the pin", async () => {
  const endpoint = await three();
  const { promise, resolve } = Promise.withResolvers();
  intercept(/^DELETE/, (pass) => promise.then(pass));
  await entry(2).click();
  await button("Delete request 2").click();
  await showsRequest(1);
  expect(listed()).toEqual([3, 1]);
  await expect.element(region("Request list")).toHaveFocus();
  resolve();
  await expect.poll(async () => (await endpoint.client.get()).request_count).toBe(2);
  await sees("2 requests");
});

test("an arrival does not slide another request under a pointer that aims at delete", async () => {
  const endpoint = await three();
  await sees("● Connected");
  const aimed = button("Delete request 2");
  await expect.element(aimed).toBeInTheDocument();
  const top = aimed.element().getBoundingClientRect().top;
  const hover = () => aimed.element().dispatchEvent(new PointerEvent("pointermove", { bubbles: true }));
  const hovering = setInterval(hover, 200);
  hover();
  await endpoint.send({ n: 4 });
  await sees("4 requests");
  expect(aimed.element().getBoundingClientRect().top).toBe(top);
  clearInterval(hovering);
  await expect.poll(listed).toEqual([4, 3, 2, 1]);
});

test("a failed delete is rolled back with a message, and can be retried", async () => {
  await openWith({ n: 1 });
  const restore = intercept(/^DELETE/);
  await button("Delete request 1").click();
  await sees("Could not delete request #1.");
  expect(listed()).toEqual([1]);
  restore();
  await button("Try again").click();
  await sees("Send a request to get started");
});

test("Clear all asks first", async () => {
  const endpoint = await three();
  await button("Clear all").click();
  await sees("Delete 3 requests?");
  await userEvent.keyboard("{Escape}");
  await lacks("Delete 3 requests?");
  expect(listed()).toHaveLength(3);
  await button("Clear all").click();
  await button("Delete all").click();
  await sees("0 requests");
  expect((await endpoint.client.get()).request_count).toBe(0);
});

test("deleting and clearing elsewhere is followed", async () => {
  const endpoint = await three();
  await sees("● Connected");
  await endpoint.client.deleteRequest(2);
  await sees("Compared with #1");
  await entry(1).click();
  await endpoint.client.clearRequests();
  await sees("Send a request to get started");
});

test("a dropped socket reconnects and catches up, with no polling meanwhile", async () => {
  const sockets = watchSockets();
  const endpoint = await three();
  await sees("● Connected");
  const restore = intercept(/tickets/);
  sockets[0].close();
  await sees("○ Reconnecting");
  await endpoint.send({ n: 4 });
  await endpoint.client.deleteRequest(1);
  expect(listed()).toEqual([3, 2, 1]);
  restore();
  dispatchEvent(new Event("online"));
  await expect.poll(listed).toEqual([4, 3, 2]);
});

test("a burst during the first load is listed once each", async () => {
  const endpoint = await newEndpoint();
  const burst = Promise.all(Array.from({ length: 5 }, () => endpoint.sendMany(3)));
  endpoint.open();
  await burst;
  await expect.poll(listed).toEqual(Array.from({ length: 15 }, (_, at) => 15 - at));
  await sees("15 requests");
});

test("a list that fails to load can be retried", async () => {
  const restore = intercept(/requests|tickets/);
  await three();
  await sees("Could not load the requests.");
  restore();
  await button("Try again").click();
  await showsRequest(3);
});

test("j, k, l, d and ? work the list", async () => {
  await three();
  await entry(3).click();
  for (const [key, seq] of Object.entries({ jj: 1, k: 2, l: 3 })) {
    await userEvent.keyboard(key);
    await showsRequest(seq);
  }
  await userEvent.keyboard("d");
  await expect.element(tab("Detail")).toHaveAttribute("aria-selected", "true");
  await userEvent.keyboard("?");
  await sees("Select the next older request");
  await button("Close").click();
  await lacks("Keyboard shortcuts");
});
