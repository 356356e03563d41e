import { expect, it } from "vitest";
import { historyPointSchema } from "../../core/wire/history.ts";
import { MIB, newEndpoint, range, refusal } from "./support/client.ts";
import { follow } from "./support/pages.ts";

async function endpointWith(...bodies) {
  const endpoint = await newEndpoint();
  for (const body of bodies) await endpoint.send(typeof body === "string" ? body : JSON.stringify(body));
  return { ...endpoint, history: (path, rest) => follow(endpoint, "history", { path, ...rest }) };
}

it("has a point for each request with the path, newest first, with every digit", async () => {
  const big = '{"type":"a","data":{"id":7,"n":9007199254740993}}';
  const endpoint = await endpointWith(big, { data: { m: "n" } }, "data n", { type: "b", data: '{"n":null}' });
  const [{ items, text, total }] = await endpoint.history("data.n");
  const { id, received_at } = await endpoint.read("requests/1");
  expect(items.map((point) => historyPointSchema.strict().parse(point))).toMatchObject([
    { seq: 4, event_type: "b", subject: null, values: [{ path: "data.n", value: null }], truncated: false },
    { seq: 1, id, received_at, event_type: "a", subject: { path: "data.id", id: "7" } },
  ]);
  expect([text.includes('"value":9007199254740993}'), total]).toEqual([true, "2"]);
});

it.each([
  [{ limit: 2 }, "3,2 1"],
  [{ after: 1 }, "3,2"],
  [{ before: 3, event_type: "a" }, "1"],
  [{ subject: "2" }, "2"],
])("with %j is paged as %s", async (parameters, expected) => {
  const endpoint = await endpointWith(...["a", "b", "a"].map((type, index) => ({ type, data: { id: index + 1 } })));
  expect((await endpoint.history("type", parameters)).map(({ seqs }) => seqs).join(" ")).toBe(expected);
});

it("gives the first fifty values of a pattern", async () => {
  const [{ items }] = await (await endpointWith({ a: range(1, 51) })).history("a[*]");
  expect(items).toMatchObject([
    { truncated: true, values: range(1, 50).map((n) => ({ path: `a[${n - 1}]`, value: n })) },
  ]);
});

it("shortens a long value, and still tells two apart", async () => {
  const long = `${"x".repeat(999)}😀`;
  const endpoint = await endpointWith({ a: range(1, 999) }, { a: `${long}1` }, { a: `${long}2` }, { a: `${long}2` });
  const values = (await endpoint.history("a"))[0].items.map(({ values }) => values[0]);
  expect(values.map(({ value }) => value.slice(-4))).toEqual(["xxx…", "xxx…", "xxx…", "277…"]);
  expect(values.map(({ sha256 }) => sha256 === values[0].sha256)).toEqual([true, true, false, false]);
});

it("says when a body was too large to read whole", async () => {
  const endpoint = await endpointWith({ a: 1, pad: "x".repeat(MIB), z: 2 });
  expect(await endpoint.history("a")).toMatchObject([
    { inPart: "1", items: [{ truncated: true, values: [{ value: 1 }] }] },
  ]);
  expect(await endpoint.history("z")).toMatchObject([{ inPart: "1", items: [] }]);
});

it.each(["", "?path=a[", "?path=a&q=b"])("refuses %j", async (query) => {
  await refusal((await newEndpoint()).api(`history/${query}`), 400, "invalid_query");
});

it.each([
  ["GET", "history?path=a"],
  ["GET", "shapes"],
  ["DELETE", "shapes"],
])("%s %s needs a private endpoint's key", async (method, path) => {
  await refusal((await newEndpoint({ visibility: "private" })).api(path, { method }), 401, "key_required");
});
