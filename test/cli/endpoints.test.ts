import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { endpointClient } from "../../core/client/client.ts";
import { newEndpoint } from "../support/http.ts";
import { startReceiver } from "../support/receiver.ts";
import { preload, userOf } from "./run-cli.ts";

const server = inject("server");

const keyFiles = (cwd) => readdirSync(join(cwd, "hookdiff/keys")).map((name) => join(cwd, "hookdiff/keys", name));
const statusOf = async (slug) => (await fetch(`${server.url}/api/endpoints/${slug}/`)).status;

test("create prints the URL alone, and saves a key that only its owner can read", async () => {
  const { cwd, hookdiff } = userOf(server);
  const flags = ["--slug", "orders", "--name", "Shop", "--ttl", "2h", "--private", "--json-only"];
  const { code, stdout, stderr } = await hookdiff(["create", ...flags]);
  expect([code, stdout]).toEqual([0, `${server.url}/hooks/orders/\n`]);
  expect(stderr).toContain("hookdiff send orders --sample");

  const [file] = keyFiles(cwd);
  const saved = JSON.parse(readFileSync(file, "utf8"));
  expect(saved).toEqual({ version: 1, server: server.url, slug: "orders", key: expect.any(String) });
  expect([file, join(file, "..")].map((path) => statSync(path).mode & 0o777)).toEqual([0o600, 0o700]);
  expect(stderr).not.toContain(saved.key);
  const settings = { name: "Shop", ttl_seconds: 7200, visibility: "private", json_only: true };
  expect(await endpointClient(saved, "orders").get()).toMatchObject(settings);

  const again = await hookdiff(["create", "--slug", "orders"]);
  expect(again).toMatchObject({ code: 2, stdout: "", stderr: expect.stringMatching(/slug/) });
  expect(JSON.parse(readFileSync(file, "utf8"))).toEqual(saved);
});

test("a saved key is used unless one is given, and goes to its own server alone", async () => {
  const { hookdiff } = userOf(server);
  const { slug, key } = JSON.parse((await hookdiff(["create", "--private", "--json"])).stdout);
  const other = await startReceiver((reply) => reply.end("[]"));
  const [own, wrong] = await Promise.all([
    hookdiff(["requests", slug, "--json"]),
    hookdiff(["requests", slug, "--key", "wrong"]),
    hookdiff(["requests", slug, "--server", other.url]),
    hookdiff(["requests", `${other.url}/hooks/${slug}/`]),
    hookdiff(["list", "--server", other.url]),
  ]);
  expect(own).toEqual({ code: 0, stdout: "[]\n", stderr: "" });
  expect(wrong).toMatchObject({ code: 2, stderr: expect.stringContaining("not the endpoint's key") });
  expect(other.received).toHaveLength(3);
  expect(JSON.stringify(other.received)).not.toContain(key);
});

test("commands at once lose no key, and list passes over what is damaged or gone", async () => {
  const { cwd, hookdiff } = userOf(server);
  const slugs = ["one", "two", "three", "four"];
  const created = await Promise.all(slugs.map((slug) => hookdiff(["create", "--slug", slug, "--private", "--json"])));
  await endpointClient({ server: server.url, key: JSON.parse(created[3].stdout).key }, "four").delete();
  writeFileSync(join(cwd, "hookdiff/keys/damaged.json"), '{"key": "half');
  const foreign = await newEndpoint(server.url, { name: "Not saved" });

  const [json, table] = await Promise.all([hookdiff(["list", "--json"]), hookdiff(["list", "--key", foreign.key])]);
  const listed = JSON.parse(json.stdout).map(({ slug }) => slug);
  expect(listed.sort()).toEqual(["one", "three", "two"]);
  expect(json.stderr).toMatch(/damaged\.json is left unused.*\nNo longer on this server: four\./);
  expect(table.stdout).toMatch(new RegExp(`^${foreign.slug} +${foreign.url} +0 requests +link +Not saved\n(.+\n){3}$`));

  expect(await hookdiff(["delete", "four", "--yes"])).toMatchObject({ code: 0, stderr: expect.stringMatching(/gone/) });
  expect(keyFiles(cwd)).toHaveLength(4);
});

test("a key that cannot be saved is handed over", async () => {
  const { cwd, hookdiff } = userOf(server);
  const env = { XDG_CONFIG_HOME: join(cwd, "file") };
  const { code, stderr } = await hookdiff(["create", "--slug", "unsaved", "--private"], { env, files: { file: "" } });
  expect([code, stderr]).toEqual([0, expect.stringContaining("Set XDG_CONFIG_HOME")]);
  const [, key] = /not shown again: (\S+)/.exec(stderr);
  expect(await endpointClient({ server: server.url, key }, "unsaved").get()).toMatchObject({ slug: "unsaved" });
});

test("delete needs a yes, and then forgets the key", async () => {
  const { cwd, hookdiff } = userOf(server);
  await hookdiff(["create", "--slug", "doomed"]);
  const env = preload("process.stdin.isTTY = true");
  const refusals = await Promise.all([
    hookdiff(["delete", "doomed"], { input: "y\n" }),
    hookdiff(["delete", `${server.url}/hooks/doomed/#1`, "--yes"]),
    hookdiff(["delete", "doomed"], { env, input: "\n" }),
    hookdiff(["delete", "doomed"], { env, input: "" }),
  ]);
  expect(refusals.map(({ code }) => code)).toEqual([2, 2, 1, 1]);
  expect(refusals[0].stderr).toContain("--yes");
  expect(await statusOf("doomed")).toBe(200);

  expect(await hookdiff(["delete", "doomed", "--json"], { env, input: "y\n" })).toEqual({
    code: 0,
    stdout: '{"slug":"doomed","deleted":true}\n',
    stderr: "Delete doomed and its 0 requests for good? [y/N] ",
  });
  expect([await statusOf("doomed"), keyFiles(cwd)]).toEqual([404, []]);
});
