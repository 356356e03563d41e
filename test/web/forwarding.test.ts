import { expect, test } from "vitest";
import { page } from "vitest/browser";
import { intercept, openWith, watchDownloads, watchSockets } from "./support/app.tsx";
import { button, choose, entry, listed, sees, showsRequest } from "./support/screen.ts";

const REPLY = {
  target: "http://localhost:3000/",
  status: 500,
  error: null,
  duration_ms: 12,
  headers: { "x-trace": "t1" },
  body: "<h1>Broken</h1>",
  body_truncated: false,
};
const textOf = (file) => new TextDecoder().decode(Uint8Array.from(file?.bytes ?? []));

test("the app's reply shows live in the list and the panel, and a later one replaces it", async () => {
  const { client } = await openWith({ n: 1 });
  await sees("● Connected");
  await client.recordReply(1, REPLY);
  await expect.element(entry(1)).toHaveAccessibleName(/→ 500/);
  await page.getByText("Show the app's reply").click();
  await sees("<h1>Broken</h1>");
  await sees("x-trace");
  await client.recordReply(1, { ...REPLY, status: null, error: "no answer within 30 s", body: "Later" });
  await sees("no answer within 30 s");
  await sees("Later");
});

test("a reply recorded while the socket was down is caught up on", async () => {
  const sockets = watchSockets();
  const { client } = await openWith({ n: 1 });
  await sees("● Connected");
  sockets[0].close();
  await client.recordReply(1, { ...REPLY, status: 204 });
  await expect.element(entry(1)).toHaveAccessibleName(/→ 204/);
});

test("the status that a responder gave the sender shows at once", async () => {
  const { client, url } = await openWith();
  await client.update({ respond_timeout_ms: 25_000 });
  await sees("● Connected");
  const responder = new WebSocket(await client.socketUrl({ respond: true }));
  await new Promise((resolve) => responder.addEventListener("open", resolve));
  const answer = fetch(url, { method: "POST", body: "{}" });
  await showsRequest(1);
  await client.respond(1, { status: 202, headers: {}, body: new Uint8Array() });
  await sees("Answered 202");
  expect((await answer).status).toBe(202);
  responder.close();
});

test("the requests export, and a failure can be retried", async () => {
  const files = watchDownloads();
  const { slug } = await openWith({ n: 1 }, { n: 2 });
  await expect.poll(listed).toHaveLength(2);
  const restore = intercept(/order=oldest/);
  await choose("Export the requests", "Export all as HAR");
  await sees("Could not export the requests.");
  restore();
  await button("Try again").click();
  await expect.poll(() => files[0]?.name).toBe(`${slug}.har`);
  expect(JSON.parse(textOf(files[0])).log.entries.map(({ request }) => request.postData.text)).toEqual([
    '{"n":1}',
    '{"n":2}',
  ]);
});

test("during a search, the matches export, large ones whole", async () => {
  const files = watchDownloads();
  const large = { kind: "large", filler: "x".repeat(3_300_000) };
  (await openWith({ kind: "small" }, large)).open("?q=large&view=shape");
  await choose("Export the requests", "Export the matches as JSON Lines");
  await expect.poll(() => files).toHaveLength(1);
  const bodies = textOf(files[0])
    .trimEnd()
    .split("\n")
    .flatMap((line) => JSON.parse(line).body_base64 ?? []);
  expect(bodies.map((body) => atob(body) === JSON.stringify(large))).toEqual([true]);
});
