import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { MIB, newEndpoint } from "./support/client.ts";
import { watchLog } from "./support/faults.ts";

const START = '{"type":"order.paid","note":"a \\"},[","tags":[[]],"data":{"id":9007199254740993,"pad":"';
const event = (padding) => `${START}${"x".repeat(padding)}"}}`;
const field = (name, value) => `--b\r\ncontent-disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`;

describe("a request is labelled", () => {
  it.each([
    ["when small", event(0), {}],
    ["when its body is omitted", event(500_000), {}],
    ["from the start of a large body", event(2 * MIB), {}],
    ["when compressed", gzipSync(event(3 * MIB)), { "content-encoding": "gzip" }],
    ["in UTF-16", Buffer.from(event(0), "utf16le"), {}],
  ])("%s", async (_, body, headers) => {
    const request = await (await newEndpoint()).capture(body, { headers: { ...headers, "stripe-signature": "t=1" } });
    expect(request).toMatchObject({ provider: "stripe", event_type: "order.paid", subject: null });
    const subject = { path: "data.id", id: "9007199254740993" };
    expect(await (await newEndpoint()).capture(body, { headers })).toMatchObject({ provider: null, subject });
  });

  it.each([
    ["form", `event=sold&pad=${"x".repeat(MIB)}`, "application/x-www-form-urlencoded", "sold"],
    ["multipart", `${field("event", "sold")}${field("pad", "x".repeat(MIB))}--b--`, "multipart/form-data", "sold"],
    ["json", `{"event":"sold","a":"${"x".repeat(5000)}",,"pad":"${"x".repeat(MIB)}"}`, "application/json", null],
    ["xml", "<event>sold</event>", "text/xml", null],
  ])("as far as %s allows", async (body_kind, body, type, event_type) => {
    const request = await (await newEndpoint()).capture(body, { headers: { "content-type": type } });
    expect(request).toMatchObject({ body_kind, event_type });
  });
});

it("a request is stored though detection fails", async () => {
  const log = watchLog();
  const digest = vi.spyOn(crypto.subtle, "digest").mockRejectedValueOnce(new Error("No memory."));
  onTestFinished(() => digest.mockRestore());
  const request = await (await newEndpoint()).capture(`${field("event", "sold")}${field("file", "\0")}--b--`);
  expect([request, log]).toMatchObject([{ seq: 1, event_type: null }, [{ during: "detection" }]]);
});

it.each([
  ["event_type=a", [4, 2, 1], "3"],
  ["event_type=", [5], "1"],
  ["subject=7", [5, 3, 1], "3"],
  ["subject=7&event_type=a", [1], "1"],
  ["subject=9", [], "0"],
  ["subject=7&before=5&limit=1", [3], null],
  ["event_type=a&limit=2&view=summary", [4, 2], null],
  ["event_type=a&after=2", [4], null],
])("?%s lists %j, with the total %s", async (query, seqs, total) => {
  const endpoint = await newEndpoint();
  for (const [type, id] of [["a", 7], ["a", 8], ["b", 7], ["a"], [undefined, 7]]) {
    await endpoint.send(JSON.stringify({ type, data: { id } }));
  }
  const response = await endpoint.api(`requests/?${query}`);
  expect([(await response.json()).map(({ seq }) => seq), response.headers.get("x-total-count")]).toEqual([seqs, total]);
});
