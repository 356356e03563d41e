import { expect, inject, test } from "vitest";
import { SAMPLES } from "../../cli/send/samples.ts";
import { sharingClient } from "../../core/client/sharing-client.ts";
import { post } from "../support/following.ts";
import { newEndpoint } from "../support/http.ts";
import { freePort } from "../support/process.ts";
import { preload, userOf } from "./run-cli.ts";

const EVERY_BYTE = Buffer.from(Array.from({ length: 70_000 }, (_, at) => at % 256));
const server = inject("server");

test("a read-only link's address names its endpoint, and opens it", async () => {
  const { slug, key, url } = await newEndpoint(server.url, { visibility: "private" });
  await fetch(url, { method: "POST", body: "shared" });
  const link = await sharingClient({ server: server.url, key }, slug).addLink(null);
  const { hookdiff } = userOf(server);
  const [list, one] = await Promise.all(
    [link.url, `${link.url}#1`].map((name) => hookdiff(["requests", name, "--json"])),
  );
  expect([list, one].flatMap(({ code, stdout }) => [code, stdout.includes("shared")])).toEqual([0, true, 0, true]);
});

test("send keeps the method, path, headers and bytes, and requests gives the bytes back", async () => {
  const { hookdiff } = userOf(server);
  const { slug, key, client } = await newEndpoint(server.url);
  const flags = ["-X", "put", "--path", "/a%2Fb/é?x=1&x=%7e", "-H", "X-A: ü", "-H", "x-a: 2", "-H", "User-Agent:"];
  const sent = await hookdiff(["send", slug, "-", ...flags, "--key", key], { input: EVERY_BYTE });
  expect(sent).toEqual({ code: 0, stdout: '200 {"success":true}\n', stderr: "" });

  const request = await client.getRequest(1);
  expect(request).toMatchObject({ method: "PUT", path: "/a%2Fb/%C3%A9", query: "x=1&x=%7e" });
  expect(request.headers).toMatchObject({ "x-a": "ü, 2", "content-type": "application/octet-stream" });
  for (const name of ["authorization", "user-agent"]) expect(request.headers).not.toHaveProperty(name);
  expect((await hookdiff(["requests", slug, "1", "--body"], { binary: true })).stdout.equals(EVERY_BYTE)).toBe(true);
});

test("a file is not tidied, and a hook URL keeps its sub-path", async () => {
  const { url, client } = await newEndpoint(server.url);
  const files = { "a.json": '\ufeff{ "id": 9007199254740993, }\r\n' };
  const { stdout } = await userOf(server).hookdiff(["send", `${url}eu?a=1`, "--file", "a.json", "--json"], { files });
  expect(JSON.parse(stdout)).toMatchObject({ status: 200, body: '{"success":true}' });
  const request = { path: "/eu", query: "a=1", headers: { "content-type": "application/json" } };
  expect(await client.getRequest(1)).toMatchObject(request);
  expect(Buffer.from(await client.getBody(1)).toString()).toBe(files["a.json"]);
});

test("each sample is recognised for what it is", async () => {
  const { hookdiff } = userOf(server);
  const { slug, client } = await newEndpoint(server.url);
  await Promise.all(Object.keys(SAMPLES).map((name) => hookdiff(["send", slug, "--sample", name, "--path", name])));
  const { items } = await client.listSummaries();
  expect(Object.fromEntries(items.map((one) => [one.path, [one.body_kind, one.provider, one.event_type]]))).toEqual({
    "/order": ["json", null, "order.updated"],
    "/order-paid": ["json", null, "order.updated"],
    "/github": ["json", "github", "issues.opened"],
    "/stripe": ["json", "stripe", "payment_intent.succeeded"],
    "/form": ["form", null, "parcel.delivered"],
    "/xml": ["xml", null, null],
  });
});

test("a refusal exits 1, and trouble exits 2 with its fix", async () => {
  const { hookdiff } = userOf(server);
  const { slug, client } = await newEndpoint(server.url, { json_only: true });
  const closed = `http://127.0.0.1:${await freePort()}`;
  const cases = [
    [["send", slug, "plain"], 1, /^400 .*JSON/],
    [["send", slug, "a.json"], 2, /is a file\. Send it with --file/],
    [["send", slug, "@a.json"], 2, /^a.json is a file/],
    [["send", slug, "{}", "--sample"], 2, /more than one body/],
    [["send", slug, "--file", "none"], 2, /^none: It cannot be read: no such file/],
    [["send", slug, "--server", closed], 2, /connection refused.*--server/],
    [["requests", slug, "--body"], 2, /Add its number/],
    [["requests", slug, "7"], 2, /no such request.*hookdiff requests/],
    [["requests", "unknown"], 2, /hookdiff create/],
  ];
  const results = await Promise.all(cases.map(([args]) => hookdiff(args, { files: { "a.json": "{}" } })));
  expect(results.map(({ code, stdout, stderr }) => [code, stdout + stderr])).toEqual(
    cases.map(([, code, message]) => [code, expect.stringMatching(message)]),
  );
  expect((await client.listSummaries({ filter: '{"@method": "POST"}', q: "{}" })).items).toEqual([]);
});

test("requests lists past one page, filters, searches and stops at a closed pipe", async () => {
  const { hookdiff } = userOf(server);
  const { slug, url, client } = await newEndpoint(server.url);
  await Promise.all(Array.from({ length: 110 }, (_, n) => post(url, { n, word: n % 50 === 0 ? "Needle" : "hay" })));
  const [many, few, found, closed] = await Promise.all([
    hookdiff(["requests", slug, "--limit", "105", "--json"]),
    hookdiff(["requests", slug]),
    hookdiff(["requests", slug, "--search", "needle", "--filter", '{"n": {"$gt": 60}}']),
    hookdiff(["requests", slug, "--limit", "200", "--json"], { onStart: (child) => child.stdout.destroy() }),
  ]);
  expect(JSON.parse(many.stdout).map(({ seq }) => seq)).toEqual(Array.from({ length: 105 }, (_, at) => 110 - at));
  expect([few.stdout.match(/\n/g).length, few.stderr]).toEqual([20, "For older ones, raise --limit.\n"]);
  const [{ seq }] = (await client.listSummaries({ filter: '{"n": 100}' })).items;
  expect(found.stdout).toMatch(new RegExp(`^\\d{4}-\\d\\d-\\d\\d \\S+  #${seq}  POST /  {"n":100,"word":"Needle"}\n$`));
  expect(closed).toEqual({ code: 0, stdout: "", stderr: "" });
});

test("one request keeps its digits, and neither its controls nor its credentials reach a terminal", async () => {
  const { hookdiff } = userOf(server);
  const { slug, url } = await newEndpoint(server.url);
  const body = '{"id":9007199254740993,"note":"\u009b2J\u202e"}';
  await fetch(url, { method: "POST", body, headers: { authorization: "Bearer hush" } });
  const [text, json, raw] = await Promise.all([
    hookdiff(["requests", `${slug}#1`]),
    hookdiff(["requests", slug, "1", "--json"]),
    hookdiff(["requests", slug, "1", "--body"], { env: preload("process.stdout.isTTY = true") }),
  ]);
  for (const { stdout } of [text, json, raw]) expect(stdout).toMatch(/9007199254740993,\s*"note": ?"\\u009b2J\\u202e"/);
  expect(text.stdout).toContain("authorization: ••••••••\n");
});
