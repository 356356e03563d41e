import { deleteDB } from "idb";
import { expect, test, vi } from "vitest";
import { page } from "vitest/browser";
import { allOf, keptDatabase } from "../../web/kept/database.ts";
import { openKeeper } from "../../web/kept/keeper.ts";
import { closeApp, newEndpoint, watchSockets } from "./support/app.tsx";
import { button, choose, confirm, field, link, listed, rowsOf, sees, showsRequest, tab } from "./support/screen.ts";

const keptCount = async ({ id }) => (await keptDatabase()).count("requests", allOf(id));
const connected = (sockets) =>
  expect
    .poll(() => sockets.some(({ url, readyState }) => url.includes("keep=true") && readyState === WebSocket.OPEN))
    .toBe(true);

async function openKept(settings) {
  const sockets = watchSockets();
  const endpoint = await newEndpoint({ storage: "browser", ...settings });
  endpoint.open();
  await connected(sockets);
  return { ...endpoint, settings: await endpoint.client.get() };
}

test("an endpoint moves to the browser, keeps requests from any of its pages, and has them after a reload", async () => {
  const sockets = watchSockets();
  const endpoint = await newEndpoint();
  endpoint.open("/settings");
  await field("Keep requests").selectOptions("In the browser alone");
  await sees("There is no catching up");
  await page.getByRole("form", { name: "Storage and limits" }).getByRole("button", { name: "Save" }).click();
  await connected(sockets);
  await endpoint.send('{"type": "order", "id": 12345678901234567890}');
  const gzipped = await new Response(
    new Blob(['{"type": "order", "id": 12345678901234567891}']).stream().pipeThrough(new CompressionStream("gzip")),
  ).bytes();
  await endpoint.send(gzipped, { headers: { "content-encoding": "gzip", "content-type": "application/json" } });
  await link("Delivery").click();
  await sees("cannot be delivered");

  endpoint.open();
  await expect
    .poll(() => rowsOf("Changes"))
    .toEqual([expect.stringContaining("12345678901234567890 → 12345678901234567891")]);
  await sees("Kept in this browser alone");
  await expect.element(button("Replay")).toBeDisabled();
  expect((await endpoint.client.listSummaries()).items).toEqual([]);

  await page.getByRole("searchbox").fill('{"id": 12345678901234567891}');
  await expect.poll(listed).toEqual([2]);
  await page.getByRole("searchbox").fill("567890");
  await expect.poll(listed).toEqual([2, 1]);
  await button("Track id").click();
  await expect.poll(() => rowsOf("Values")).toHaveLength(2);
  await tab("Shape").click();
  await expect.poll(() => rowsOf("Fields")).toHaveLength(3);

  closeApp();
  await expect.poll(async () => (await fetch(endpoint.url)).status).toBe(503);
});

test("deleting, clearing and retention reach the store and the other tabs, and the history goes with the endpoint", async () => {
  const endpoint = await openKept({ max_requests: 3 });
  const heard = [];
  const other = await openKeeper(
    endpoint.settings,
    () => endpoint.settings,
    endpoint.client,
    (message) => heard.push(message.type),
  );
  await endpoint.sendMany(4);
  await expect.poll(listed).toEqual([4, 3, 2]);
  await expect.poll(() => heard).toEqual(["requests.cleared"]);
  await other.client.deleteRequest(3);
  await expect.poll(listed).toEqual([4, 2]);
  await expect(other.client.getRequest(3)).rejects.toMatchObject({ code: "request_not_found" });
  await button("Clear all").click();
  await confirm("Delete all");
  await expect.poll(() => heard).toEqual(["requests.cleared", "request.deleted", "requests.cleared"]);
  expect(await keptCount(endpoint.settings)).toBe(0);
  await other.client.forgetShapes();
  expect(await other.client.shapes()).toEqual([]);
  other.close();

  await endpoint.send("not gzip", { headers: { "content-encoding": "gzip" } });
  await showsRequest(5);
  await choose(endpoint.slug, "Delete this endpoint…");
  await confirm("Delete");
  await expect.poll(() => keptCount(endpoint.settings)).toBe(0);
});

test("the history is paged in either order, each request once however many tabs are sent it", async () => {
  const endpoint = await openKept();
  await endpoint.send({ type: "first" });
  const passed = [];
  const keeper = await openKeeper(
    endpoint.settings,
    () => endpoint.settings,
    endpoint.client,
    (message) => passed.push(message),
  );
  const first = await keeper.client.getRequest(1);
  for (let seq = 1; seq <= 120; seq++)
    keeper.receive({ type: "request.received", request: { ...first, seq, event_type: null } }, () => {});
  await expect.poll(() => passed.length).toBe(120);
  const seqs = async (options) => (await keeper.client.listRequests(options)).items.map(({ seq }) => seq);
  expect(await keeper.client.listSummaries()).toMatchObject({ total: 120, hasMore: true, next: 21 });
  expect(await seqs({ limit: 200, order: "oldest" })).toEqual(Array.from({ length: 120 }, (_, at) => at + 1));
  expect(await seqs({ before: 3 })).toEqual([2, 1]);
  expect(await seqs({ event_type: "first" })).toEqual([1]);
  expect((await keeper.client.shapes()).map(({ event_type }) => event_type)).toEqual([null, "first"]);
  keeper.close();
});

test("a request that the browser cannot store is not acknowledged", async () => {
  const endpoint = await openKept();
  vi.spyOn(IDBObjectStore.prototype, "put").mockImplementation(() => {
    throw new DOMException("The disk is full.", "QuotaExceededError");
  });
  const sent = fetch(endpoint.url);
  await sees("Could not keep a request in this browser. The disk is full.");
  closeApp();
  expect((await sent).status).toBe(503);
});

test("a database that is deleted under the page is let go, and made anew", async () => {
  await keptDatabase();
  await deleteDB("hookdiff");
  const db = await keptDatabase();
  expect([[...db.objectStoreNames], await db.count("requests")]).toEqual([["requests", "shapes"], 0]);
});
