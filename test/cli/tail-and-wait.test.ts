import { expect, inject, test } from "vitest";
import { post, startFollowing } from "../support/following.ts";
import { newEndpoint } from "../support/http.ts";
import { testFolder } from "../support/process.ts";
import { userOf } from "./run-cli.ts";

const server = inject("server");

const start = (command, { url }, ...flags) => startFollowing([command, url, ...flags], { home: testFolder() });
const timeless = (text) => text.replace(/^\d\d:\d\d:\d\d {2}/gm, "");

test("tail prints each request in full, with credentials masked and control characters escaped", async () => {
  const endpoint = await newEndpoint(server.url);
  await post(endpoint.url, { earlier: true });
  const cli = await start("tail", endpoint);
  await fetch(`${endpoint.url}a?token=s3cret`, {
    method: "POST",
    headers: { authorization: "s3cret" },
    body: '{"id":12345678901234567890}',
  });
  await fetch(endpoint.url, { method: "POST", body: "a line with \x1b[2J in it, among a good many other words\nend" });
  await cli.waitFor(/#3 [\s\S]*\n\n/);
  expect(await cli.end("SIGINT")).toBe(0);
  expect(timeless(cli.stdout())).toMatch(
    /^#2 {2}POST \/a\n\?token=•+\n[\s\S]*authorization: •+\n[\s\S]*\{\n {2}"id": 12345678901234567890\n\}\n\n#3 /,
  );
  expect(cli.stdout()).not.toContain("s3cret");
  expect(cli.stdout()).not.toContain("\x1b");
});

test("--compact is a line each, and --json keeps every digit", async () => {
  const endpoint = await newEndpoint(server.url);
  await fetch(endpoint.url, { method: "POST", body: '{"type":"order.paid","id":12345678901234567890}' });
  const [compact, json] = await Promise.all(
    ["--compact", "--json"].map((flag) => start("tail", endpoint, flag, "--from", "start")),
  );
  await Promise.all([compact.waitFor(/#1 .*\n/), json.waitFor(/"seq":1.*\n/)]);
  expect(timeless(compact.stdout())).toBe('#1  POST /  order.paid  {"type":"order.paid","id":12345678901234567890}\n');
  expect(json.stdout()).toContain('"body":{"type":"order.paid","id":12345678901234567890}');
});

test("--diff prints only what changed, from the request before it started, under the endpoint's ignore rules", async () => {
  const endpoint = await newEndpoint(server.url, { ignore_paths: ["id"] });
  await post(endpoint.url, { id: 1, at: 1, total: 10 });
  const [text, json] = await Promise.all([
    start("tail", endpoint, "--diff", "--ignore", "at"),
    start("tail", endpoint, "--diff", "--json"),
  ]);
  await post(endpoint.url, { id: 2, at: 2, total: 15 });
  await Promise.all([text.waitFor(/ignored\n\n/), json.waitFor(/"seq":2.*\n/)]);
  expect(timeless(text.stdout())).toBe("#2  POST /  compared with #1\n~ total: 10 → 15\n1 changed · 2 ignored\n\n");
  expect(json.json()[0].diff).toMatchObject({
    baseline_seq: 1,
    ignored: 1,
    entries: [{ path: "at" }, { path: "total" }],
  });
});

test("tail ends quietly when its reader has gone", async () => {
  const endpoint = await newEndpoint(server.url);
  const cli = await start("tail", endpoint);
  cli.child.stdout.destroy();
  await post(endpoint.url, 1);
  expect(await cli.exited).toBe(0);
  expect(cli.output()).toMatch(/^Watching \S+ Press Ctrl-C to stop\.\n$/);
});

test("wait prints the first new request that passes the filter", async () => {
  const endpoint = await newEndpoint(server.url);
  await post(endpoint.url, { type: "order.paid", n: 1 });
  const cli = await start("wait", endpoint, "--filter", '{"type": "order.*"}');
  for (const body of [{ type: "ping" }, { type: "order.paid", n: 3 }]) await post(endpoint.url, body);
  expect(await cli.exited).toBe(0);
  expect(JSON.parse(cli.stdout())).toMatchObject({ seq: 3, body: { n: 3 } });

  const earlier = await start("wait", endpoint, "--from", "start", "--json");
  expect(await earlier.exited).toBe(0);
  expect(earlier.json()).toMatchObject([{ seq: 1 }]);
});

test("wait exits 1 when nothing comes in time", async () => {
  const cli = await start("wait", await newEndpoint(server.url), "--timeout", "2");
  expect(await cli.exited).toBe(1);
  expect(cli.stdout()).toBe("");
  expect(cli.output()).toContain("No matching request arrived within 2 s.");
});

test("the request that create suggests passes the endpoint's path prefix", async () => {
  const { hookdiff } = userOf(server);
  const { stderr } = await hookdiff(["create", "--path-prefix", "/in"]);
  const [, suggested] = /hookdiff (send .*)/.exec(stderr);
  expect(await hookdiff(suggested.split(" "))).toMatchObject({ code: 0, stdout: expect.stringContaining("200") });
});

test("create sets the limits, and the commands that follow say why they cannot on an endpoint kept in a browser", async () => {
  const { hookdiff } = userOf(server);
  const flags = "--retention-days 7 --max-requests 50 --rate-limit 9 --path-prefix /in --storage browser --json";
  const endpoint = JSON.parse((await hookdiff(["create", ...flags.split(" ")])).stdout);
  expect(endpoint).toMatchObject({ retention_days: 7, max_requests: 50, rate_limit_per_minute: 9, path_prefix: "/in" });
  const runs = [["tail"], ["wait"], ["forward", "--to", server.url]].map(([command, ...rest]) =>
    hookdiff([command, endpoint.url, ...rest]),
  );
  for (const { code, stderr } of await Promise.all(runs)) {
    expect([code, stderr]).toEqual([2, expect.stringMatching(/^[^\n]*keeps its requests in a browser[^\n]*\n$/)]);
  }
});
