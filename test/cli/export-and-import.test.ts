import { once } from "node:events";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { newEndpoint } from "../support/http.ts";
import { launchCli, testFolder } from "../support/process.ts";
import { startReceiver } from "../support/receiver.ts";
import { startServer } from "../support/server.ts";

const server = await startServer();
afterAll(() => server.stop());

const source = await newEndpoint(server.url);
for (const body of ['{"n":1}', '{"n":2}', "x".repeat(900_000)]) await fetch(source.url, { method: "POST", body });

function start(args, cwd = testFolder()) {
  return launchCli(args, { cwd, stdio: "pipe", env: { HOOKDIFF_KEY: "", XDG_CONFIG_HOME: cwd } });
}

async function finish({ exited, output }) {
  return [await exited, output()];
}

test("an export piped into an import copies an endpoint, and a file of it adds nothing more", async () => {
  const { url, key, client } = await newEndpoint(server.url);
  const cwd = testFolder();
  const [exporting, importing] = [start(["export", source.url]), start(["import", url, "-", "--key", key])];
  exporting.child.stdout.pipe(importing.child.stdin);
  expect(await finish(importing)).toEqual([0, "Imported 3 requests.\n"]);
  expect((await client.getBody(3)).length).toBe(900_000);

  const args = ["export", source.url, "--output", "two.har", "--filter", '{"n":2}'];
  expect(await finish(start(args, cwd))).toEqual([0, ""]);
  expect(JSON.parse(readFileSync(join(cwd, "two.har"))).log.entries).toHaveLength(1);
  expect([readdirSync(cwd), statSync(join(cwd, "two.har")).mode & 0o777]).toEqual([["two.har"], 0o600]);
  const [code, counts] = await finish(start(["import", url, "two.har", "--key", key, "--json"], cwd));
  expect([code, JSON.parse(counts)]).toEqual([0, { added: 0, present: 1, incomplete: 0, not_http: 0 }]);
});

test("an export ends quietly when its reader leaves", async () => {
  const { child, exited } = start(["export", source.url]);
  child.stdout.destroy();
  const [[code], remarks] = await Promise.all([once(child, "exit"), child.stderr.toArray(), exited]);
  expect([code, remarks]).toEqual([0, []]);
});

test.each([
  ["a lost server", (reply) => reply.destroy(), 2],
  ["Ctrl-C", (_, child) => child.kill("SIGINT"), null],
])("an export stopped by %s leaves the earlier file, and nothing else", async (_, stop, expected) => {
  const { url } = await startReceiver((reply, request) => {
    if (request.url.includes("after=")) stop(reply, running.child);
    else if (request.url.includes("requests")) reply.writeHead(200, { link: '</?after=1>; rel="next"' }).end("[]");
    else reply.end('{"last_seq":9}');
  });
  const cwd = testFolder();
  writeFileSync(join(cwd, "all.jsonl"), "earlier");
  const running = start(["export", `${url}/shop`, "--output", "all.jsonl"], cwd);
  expect(await running.exited).toBe(expected);
  expect([readdirSync(cwd), readFileSync(join(cwd, "all.jsonl"), "utf8")]).toEqual([["all.jsonl"], "earlier"]);
});

test("trouble with a file names it, the cause and what was done", async () => {
  const { url, key } = await newEndpoint(server.url);
  const cwd = testFolder();
  const [, file] = await finish(start(["export", source.url, "--search", '"n"']));
  writeFileSync(join(cwd, "bad.jsonl"), file.replace('"seq":2', "seq"));
  const runs = [
    ["import", url, "bad.jsonl", "--key", key],
    ["import", url, "none.jsonl", "--key", key],
    ["export", url, "--output", "none/a.csv"],
  ];
  expect(await Promise.all(runs.map((args) => finish(start(args, cwd))))).toEqual([
    [2, "bad.jsonl: Line 3 is not valid JSON.\nImported 1 request. Running it again adds nothing twice.\n"],
    [2, "Cannot read none.jsonl: no such file or directory.\n"],
    [2, "Cannot write none/a.csv: no such file or directory.\n"],
  ]);
});
