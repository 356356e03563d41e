import { createRequire } from "node:module";
import { gzipSync } from "node:zlib";
import { Ajv } from "ajv";
import { parse } from "csv-parse/sync";
import { afterAll, describe, expect, test } from "vitest";
import { endpointClient } from "../../core/client/client.ts";
import { exportRequests } from "../../core/export/export-requests.ts";
import { MAX_BODY_BYTES } from "../../core/wire/limits.ts";
import { exported, imported, noise } from "../support/export.ts";
import { newEndpoint, sendRaw } from "../support/http.ts";
import { startServer } from "../support/server.ts";

const server = await startServer();
afterAll(() => server.stop());

const post = (url, body, headers) => fetch(url, { method: "POST", body, headers });
const typed = (type) => ({ "content-type": type });

async function endpointWith(...bodies) {
  const endpoint = await newEndpoint(server.url);
  for (const body of bodies) await post(endpoint.url, body);
  return endpoint;
}

const BODIES = [
  ['{\r\n "id": 9007199254740993, "price": 1.10 }', typed("application/json")],
  ["a=1&a=%C3%A9", typed("application/x-www-form-urlencoded")],
  ["\ufeffZoë 😀\u2028"],
  ["bell\x07"],
  [gzipSync('{"packed":true}'), { "content-encoding": "gzip" }],
  ['--b\r\nContent-Disposition: form-data; name="f"\r\n\r\nv\r\n--b--\r\n', typed("multipart/form-data; boundary=b")],
  [noise(100)],
  ["long ".repeat(20_000)],
];
const source = await endpointWith();
for (const [body, headers] of BODIES) await post(source.url, body, headers);
await sendRaw(server.port, [`PURGE ${source.hookPath}a%2Fb//%zz|?q=[1]&q=%7e HTTP/1.1`, "Host: a", "__proto__: é"]);
const REPLY = {
  target: "t",
  status: 502,
  error: null,
  duration_ms: 3,
  headers: { a: "b" },
  body: "é",
  body_truncated: true,
};
await source.client.recordReply(1, REPLY);

const linesOf = (text) => text.trim().split("\n").map(JSON.parse);

/** All but what an import gives anew. */
async function requestsOf(client) {
  const lines = linesOf(await exported(client, "jsonl")).slice(1, -1);
  return lines.map(({ id, original_id, imported, ...rest }) => JSON.stringify({ ...rest, id: original_id ?? id }));
}

describe.each(["jsonl", "har"])("%s", (format) => {
  test("gives a new endpoint the same requests, once, and none to its source", async () => {
    const file = await exported(source.client, format);
    const { client } = await endpointWith();
    expect(await imported(client, file)).toEqual(Array(9).fill("added"));
    expect(await requestsOf(client)).toEqual(await requestsOf(source.client));
    expect(await imported(client, file)).toEqual(Array(9).fill("present"));
    expect(await imported(source.client, await exported(client, format))).toEqual(Array(9).fill("present"));
  });

  test("of no requests is still a whole file", async () => {
    const { client } = await endpointWith();
    expect(await imported(client, await exported(client, format))).toEqual([]);
  });

  test("that was cut off is noticed, and the whole file then adds the rest", async () => {
    const file = await exported(source.client, format);
    const { client } = await endpointWith();
    await expect(imported(client, file.slice(0, 50_000))).rejects.toThrow("cut off");
    expect(await imported(client, file)).toEqual([...Array(7).fill("present"), "added", "added"]);
  });
});

test("JSON Lines hold the bytes, every digit, a version and a count", async () => {
  const file = await exported(source.client, "jsonl");
  const [header, ...lines] = linesOf(file);
  expect([header, lines.pop()]).toEqual([
    { format: "hookdiff", version: 1 },
    { end: true, count: 9 },
  ]);
  const sent = [...BODIES.map(([body]) => Buffer.from(body).toString("base64")), ""];
  expect(lines.map(({ body_base64 }) => body_base64)).toEqual(sent);
  expect(lines[0].reply).toMatchObject(REPLY);
  expect(file).toContain('"id":9007199254740993');
});

test("the largest body survives", async () => {
  const body = noise(MAX_BODY_BYTES);
  const [from, to] = [await endpointWith(body), await endpointWith()];
  await imported(to.client, await exported(from.client, "jsonl"));
  expect(body.equals(await to.client.getBody(1))).toBe(true);
});

test("HAR passes the schema of version 1.2, with text as text and other bytes in base64", async () => {
  const har = JSON.parse(await exported(source.client, "har"));
  const schemas = Object.values(createRequire(import.meta.url)("har-schema")).map(({ $schema, ...rest }) => rest);
  const formats = {
    uri: /^http:\/\/(?:[\w.~!$&'()*+,;=:@/?-]|%[\da-f]{2})+$/i,
    "date-time": true,
    ipv4: true,
    ipv6: true,
  };
  const ajv = new Ajv({ strict: false, schemas, formats });
  ajv.validate("har.json", har);
  expect(ajv.errors).toBeNull();
  const requests = har.log.entries.map(({ request }) => request);
  expect(requests[0].postData).toEqual({ mimeType: "application/json", text: BODIES[0][0] });
  expect(requests[6].postData).toEqual({ mimeType: "", text: noise(100).toString("base64"), _encoding: "base64" });
  expect(requests[8].url).toBe(`${source.url}a%2Fb//%25zz%7C?q=%5B1%5D&q=%7e`);
  expect(requests[8].queryString).toEqual(["[1]", "~"].map((value) => ({ name: "q", value })));
});

describe("CSV", () => {
  test("has a row for each request, and says which bodies are not whole", async () => {
    const rows = parse(await exported(source.client, "csv"), { bom: true, columns: true });
    expect(rows[0]).toMatchObject({ seq: "1", reply_status: "502", ip: "127.0.0.1", provider: "" });
    expect(rows[0].body).toContain('"id":9007199254740993');
    expect([rows[1].body, rows[2].body, rows[8].body]).toEqual(['{"a":["1","é"]}', "Zoë 😀\u2028", ""]);
    expect(rows.filter((row) => row.body_truncated === "true").map(({ body_kind }) => body_kind)).toEqual(
      expect.arrayContaining(["multipart", "binary", "text"]),
    );
    expect(rows[0].body_truncated).toBe("false");
  });

  test("has no cell that a spreadsheet would run, whichever mark it splits at", async () => {
    const cells = {
      "=1+1": "'=1+1",
      "+A1": "'+A1",
      "-2+3": "'-2+3",
      "@SUM(A1)": "'@SUM(A1)",
      " \n=A1": "' \n'=A1",
      "\tx": "'\tx",
      "＝A1": "'＝A1",
      'x;=A1;"=A2\t-A3': "x;'=A1;'\"=A2\t'-A3",
      'a-b, "c" = d': 'a-b, "c" = d',
      [`x${"😀".repeat(16_000)}`]: `x${"😀".repeat(15_999)}`,
    };
    const { client, url } = await endpointWith(...Object.keys(cells));
    await post(`${url}?=A1`, '{"type":"=A2","data":{"id":"=A3"}}', { "ce-type": "=A2" });
    const rows = parse(await exported(client, "csv"), { bom: true, columns: true });
    expect(rows.pop()).toMatchObject({ query: "'=A1", event_type: "'=A2", subject: "'=A3" });
    expect(rows.map(({ body }) => body)).toEqual(Object.values(cells));
    expect(rows.at(-1).body_truncated).toBe("true");
  });
});

describe("an export", () => {
  const seqsOf = (file) => linesOf(file).flatMap(({ seq }) => seq ?? []);

  test("goes through every page, or the matches alone, and reports its progress", async () => {
    const { client, url } = await endpointWith();
    await Promise.all(
      Array.from({ length: 105 }, (_, n) => post(url, JSON.stringify({ n, even: n % 2 ? "no" : "yes" }))),
    );
    for (const [options, total] of [
      [{}, 105],
      [{ q: "YES" }, 53],
      [{ filter: '{"n":{"$lt":3}}' }, 3],
    ]) {
      const progress = [];
      const seqs = seqsOf(
        await exported(client, "jsonl", { ...options, onProgress: (...args) => progress.push(args) }),
      );
      expect(seqs).toEqual([...new Set(seqs)].sort((a, b) => a - b));
      expect(progress).toEqual([0, ...seqs].map((_, done) => [done, total]));
      expect(seqs).toHaveLength(total);
    }
  });

  test("leaves out what arrives or is deleted meanwhile", async () => {
    const { client, url } = await endpointWith("small", noise(70_000), "small");
    let file = "";
    for await (const piece of exportRequests(client, "jsonl")) {
      if (file === "") await Promise.all([client.deleteRequest(2), post(url, "late")]);
      file += piece;
    }
    expect([seqsOf(file), linesOf(file).at(-1).count]).toEqual([[1, 3], 2]);
  });

  test("fails before any text for a bad filter, and before its last line for a lost body", async () => {
    const { client } = await endpointWith(noise(70_000));
    const refused = exportRequests(client, "csv", { filter: "{" });
    await expect(refused.next()).rejects.toMatchObject({ code: "invalid_filter" });
    const pieces = exportRequests(client, "jsonl");
    await pieces.next();
    await client.delete();
    await expect(pieces.next()).rejects.toMatchObject({ code: "endpoint_not_found" });
  });
});

test("an import names the line that the server refuses, and passes other refusals on", async () => {
  const file = await exported(source.client, "jsonl");
  const { client, slug } = await endpointWith();
  await expect(imported(endpointClient({ server: server.url }, slug), file)).rejects.toMatchObject({ status: 401 });
  await expect(imported(client, file.replace('"PURGE"', '"A B"'))).rejects.toThrow(
    "Line 10 was refused. The field method is not valid: must be an HTTP method.",
  );
});
