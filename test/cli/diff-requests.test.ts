import { gzipSync } from "node:zlib";
import { beforeAll, expect, inject, test } from "vitest";
import { newEndpoint } from "../support/http.ts";
import { freePort } from "../support/process.ts";
import { runDiff } from "./run-diff.ts";

const CHANGE = "~ id: 9007199254740992 → 9007199254740993\n1 changed\n";
const body = (id) => `{"id":${id},"padding":"${"x".repeat(70_000)}"}`;
const server = inject("server");
let slug;
let key;

beforeAll(async () => {
  ({ slug, key } = await newEndpoint(server.url, { visibility: "private" }));
  const gzip = { "content-encoding": "gzip" };
  for (const request of [
    { body: body(2n ** 53n) },
    { body: gzipSync(body(2n ** 53n + 1n)), headers: gzip },
    { body: "not gzip", headers: gzip },
  ]) {
    await fetch(`${server.url}/hooks/${slug}/`, { method: "POST", ...request });
  }
});

test("two requests are compared, large or compressed", async () => {
  const result = await runDiff([`${slug}#1`, `${slug}#2`, "--server", server.url, "--key", key]);
  expect(result).toEqual({ code: 1, stdout: CHANGE, stderr: "" });
});

test("variables name the server and the key, and a file can be the other side", async () => {
  const env = { HOOKDIFF_SERVER: server.url, HOOKDIFF_KEY: key };
  expect((await runDiff(["a", `${slug}#2`], { env, files: { a: body(2n ** 53n) } })).stdout).toBe(CHANGE);
});

test("a hook URL or a page's address names its own server", async () => {
  const sides = [`${server.url}/hooks/${slug}/sub/path#1`, `${server.url}/${slug}#2`];
  expect((await runDiff([...sides, "--key", key])).stdout).toBe(CHANGE);
});

test("a body that cannot be decompressed is compared as it was sent", async () => {
  const result = await runDiff([`${server.url}/${slug}#3`, "-", "--key", key], { input: "not gzip" });
  expect(result).toMatchObject({ code: 0, stderr: expect.stringMatching(/not valid gzip.*compared as it was sent/) });
});

test("trouble names the side and the cause", async () => {
  const closed = `http://127.0.0.1:${await freePort()}`;
  for (const [side, flags, cause] of [
    [`${slug}#1`, [], /Give the key with --key/],
    [`${slug}#9`, ["--key", key], /no such request/],
    ["unknown#1", [], /no (such )?endpoint/i],
    [`${slug}#1`, ["--server", closed], /cannot be reached/],
    [`${slug}#1`, ["--server", "localhost:8787"], /not a server's address/],
    [`${server.url}/${slug}`, [], /adding #SEQ/],
    [`${server.url}/#1`, [], /names no endpoint/],
  ]) {
    const { code, stdout, stderr } = await runDiff([side, "-", ...flags], { env: { HOOKDIFF_SERVER: server.url } });
    expect([code, stdout, stderr.startsWith(`${side}: `)]).toEqual([2, "", true]);
    expect(stderr).toMatch(cause);
  }
});
