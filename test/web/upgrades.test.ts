import { deleteDB, openDB } from "idb";
import { expect, test } from "vitest";
import { newEndpoint, openApp, stored, watchSockets } from "./support/app.tsx";
import { button, listed, rowsOf, sees } from "./support/screen.ts";

// What version 0.1.0 left in a browser, written out, so that no change to the dashboard's code can change it too.

/** Far enough ahead that retention never takes it. */
const RECEIVED_AT = "2126-01-31T09:30:00.000Z";
const BODY = '{"type":"order","id":12345678901234567890}';

const SUMMARY = {
  id: "01a2a14a-23dc-74a0-b53f-683c80af2130",
  seq: 1,
  method: "POST",
  path: "",
  query: "",
  query_params: {},
  body_kind: "json",
  body_size: 42,
  body_error: null,
  preview: BODY,
  received_at: RECEIVED_AT,
  ip: "127.0.0.1",
  response_status: 200,
  provider: null,
  event_type: "order",
  subject: null,
  drift: [],
  signature: { status: "unchecked", reason: null },
  rejected: false,
  duplicate_of: null,
  handshake: null,
  reply: null,
  published: false,
  imported: false,
  original_id: null,
};
const WHOLE = {
  ...SUMMARY,
  headers: { "content-type": "application/json" },
  body_omitted: false,
  body_base64: btoa(BODY),
};

const first = { seq: 1, at: Date.parse(RECEIVED_AT) };
const leaf = (type) => ({
  types: [type],
  first,
  requests: 1,
  count: 1,
  objects: 0,
  arrays: 0,
  keys: new Map(),
  isMap: false,
});
const keys = new Map(Object.entries({ type: leaf("string"), id: leaf("number") }));
const LEARNED = { root: { ...leaf("object"), objects: 1, keys }, fieldCount: 3, pathsLength: 6, truncated: false };

async function leaveDatabase(endpoint_id) {
  await deleteDB("hookdiff");
  const db = await openDB("hookdiff", 1, {
    upgrade(db) {
      db.createObjectStore("requests", { keyPath: ["endpoint_id", "seq"] });
      db.createObjectStore("shapes", { keyPath: ["endpoint_id", "event_type"] });
    },
  });
  const json = `${JSON.stringify(WHOLE).slice(0, -1)},"body":${BODY}}`;
  await db.put("requests", { endpoint_id, seq: 1, summary: SUMMARY, json, decoded_base64: undefined });
  await db.put("shapes", { endpoint_id, event_type: "order", last_seq: 1, learned: LEARNED });
  db.close();
}

test("the keys, choices, requests and shapes that 0.1.0 left in a browser are all used", async () => {
  const { slug, key, client, send } = await newEndpoint({ remembered: false, visibility: "private" });
  // The kept request has used up the first seq.
  await send("");
  await client.clearRequests();
  await leaveDatabase((await client.update({ storage: "browser" })).id);
  localStorage.setItem("hookdiff.theme", "dark");
  localStorage.setItem(
    "hookdiff.endpoints",
    `{"version":1,"current":"${slug}","endpoints":[{"slug":"shared","link":"hdl_a","name":"Shared"},
      {"slug":"${slug}","key":"${key}","baseline":"type","replay_url":"https://app.example/"}]}`,
  );

  const sockets = watchSockets();
  openApp("/");
  await expect.poll(listed).toEqual([1]);
  await expect.element(button("Switch to the light theme")).toBeVisible();
  await expect
    .poll(() => sockets.some(({ url, readyState }) => url.includes("keep=true") && readyState === 1))
    .toBe(true);
  await send('{"type": "order", "id": 12345678901234567891, "note": "new"}');
  await expect
    .poll(() => rowsOf("Changes"))
    .toContainEqual(expect.stringContaining("12345678901234567890 → 12345678901234567891"));
  await sees("same type");

  const db = await openDB("hookdiff");
  expect((await db.getAll("requests")).at(-1).summary.drift).toMatchObject([{ path: "note" }]);
  db.close();
  expect(stored().endpoints).toMatchObject([{ link: "hdl_a" }, { key, replay_url: "https://app.example/" }]);
});
