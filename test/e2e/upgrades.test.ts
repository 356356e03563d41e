import { createHmac } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { openCursor } from "../../cli/forward/cursor.ts";
import { savedKey } from "../../cli/keys.ts";
import { savedProfile } from "../../cli/profile-files.ts";
import { endpointClient } from "../../core/client/client.ts";
import { runCli } from "../cli/run-cli.ts";
import { newEndpoint } from "../support/http.ts";
import { makeTempFolder, removeFolder } from "../support/process.ts";
import { startReceiver } from "../support/receiver.ts";
import { startServer } from "../support/server.ts";
import { wrappedDist } from "../support/wrapped.ts";
import { breakingChanges } from "../upgrades/api-changes.ts";
import { SLUG, sendSigned } from "../upgrades/fill.ts";
import { callerOf, migrationHashes, RELEASES, sha256, signIn, unpack } from "../upgrades/release.ts";

describe.each(readdirSync(RELEASES))("what %s left", (version) => {
  const read = (name) => JSON.parse(readFileSync(join(RELEASES, version, `${name}.json`), "utf8"));
  const record = read("record");
  const at = (path) => `endpoints/${SLUG}/${path}`;
  const [endpoint] = record.answers["endpoints/"];
  const folder = makeTempFolder();
  let dist, server, call, client;

  beforeAll(async () => {
    unpack(join(RELEASES, version, "files"), folder);
    const BEHIND_MS = String(Date.now() - Date.parse(record.written_at));
    dist = await wrappedDist(join(import.meta.dirname, "../upgrades/back-then.js"), { BEHIND_MS });
    server = await startServer({ dist: dist.path, data: join(folder, "data") });
    call = callerOf(server.url, { cookie: record.cookie });
    client = endpointClient({ server: server.url, key: record.credentials.key }, SLUG);
  });

  afterAll(async () => {
    await server?.stop();
    dist?.[Symbol.dispose]();
    removeFolder(folder);
  });

  const hookdiff = (...args) => runCli([...args, "--server", server.url], { cwd: folder });
  const hashesOf = (from) => Promise.all(record.bodies.map(async (_, at) => sha256(await from.getBody(at + 1))));

  test("no migration of it has been edited or removed", () => {
    expect(migrationHashes()).toMatchObject(record.migrations);
  });

  test.each(["openapi", "asyncapi"])("nothing that its %s document promised is broken", async (name) => {
    expect(breakingChanges(read(name), await call("GET", `${name}.json`))).toEqual([]);
  });

  test.each(Object.keys(record.answers))("%s reads as it did, to the session of that time", async (path) => {
    expect(record.answers[path]).not.toEqual([]);
    expect(await call("GET", path)).toMatchObject(record.answers[path]);
  });

  test("each body has its bytes, the one in chunks too", async () => {
    expect(await hashesOf(client)).toEqual(record.bodies);
  });

  test("the password, the key, the token and the link still open the endpoint", async () => {
    const bearers = Object.values(record.credentials).map((secret) => ({ authorization: `Bearer ${secret}` }));
    for (const headers of [{ cookie: await signIn(server.url, record.person) }, ...bearers]) {
      expect(await callerOf(server.url, headers)("GET", at("requests/1/"))).toMatchObject({ seq: 1 });
    }
    await expect(callerOf(server.url)("GET", at("requests/1/"))).rejects.toThrow("401");
  });

  test("the command finds its key, its profile and its cursor", async () => {
    vi.stubEnv("XDG_CONFIG_HOME", join(folder, "config")).stubEnv("XDG_STATE_HOME", join(folder, "state"));
    onTestFinished(() => vi.unstubAllEnvs());
    const bearing = (secret) => callerOf(server.url, { authorization: `Bearer ${secret}` });
    expect(await bearing(savedKey(record.server, "anonymous"))("GET", "endpoints/")).toMatchObject([
      { slug: "anonymous" },
    ]);
    expect(await bearing(savedProfile("default").token)("GET", "account/")).toMatchObject({
      email: record.person.email,
    });
    const position = openCursor(record.server, SLUG, new URL(record.forwarded_to)).read();
    expect(position).toMatchObject({ endpoint_id: endpoint.id, seq: endpoint.last_seq });
  });

  test("its saved shapes pass a check", async () => {
    expect(await hookdiff("shape", SLUG, "--check", "shapes.json", "--key", record.credentials.key)).toMatchObject({
      code: 0,
    });
  });

  test.each(["jsonl", "har"])("its %s export imports whole", async (format) => {
    const copy = await newEndpoint(server.url);
    expect(await hookdiff("import", copy.slug, `export.${format}`, "--key", copy.key)).toMatchObject({ code: 0 });
    const kept = record.answers[at("requests/")].map(({ id, received_at, path, query, headers, reply, rejected }) => {
      return { original_id: id, received_at, path, query, headers, reply, rejected };
    });
    expect((await copy.client.listRequests()).items).toMatchObject(kept);
    expect(await hashesOf(copy.client)).toEqual(record.bodies);
  });

  // The rest change the data.

  test("its queue is delivered, with the sealed header and secret", async () => {
    const { id, secret, header } = record.queue;
    const { url, received } = await startReceiver();
    const queued = record.answers[at("deliveries/")].filter(({ destination_id }) => destination_id === id).reverse();
    await call("PATCH", at(`destinations/${id}/`), { url, paused: false });
    await expect.poll(() => received, { timeout: 20_000 }).toHaveLength(queued.length);
    await call("PATCH", at(`destinations/${id}/`), { paused: true });
    for (const [at, { headers, body }] of received.entries()) {
      const [, time] = /^t=(\d+)/.exec(headers["hookdiff-signature"]);
      const signature = `t=${time},v1=${createHmac("sha256", secret).update(`${time}.`).update(body).digest("hex")}`;
      expect(headers).toMatchObject({
        "hookdiff-delivery-id": queued[at].id,
        "x-sealed": header,
        "hookdiff-signature": signature,
      });
      expect(sha256(body)).toBe(sha256(await client.getBody(queued[at].request_seq)));
    }
  });

  test("new hooks go on from its seq, secret, response, shapes and memory of duplicates", async () => {
    const send = (body, headers) => sendSigned(server.url, record.signing_secret, body, headers);
    expect(await send('{"type": "order.paid", "data": {"id": 1, "total": 1, "coupon": "A"}}')).toEqual([
      202,
      '{"id": 1}',
    ]);
    await send("{}", { "idempotency-key": "first" });
    expect((await client.listSummaries({ after: endpoint.last_seq })).items).toMatchObject([
      { seq: endpoint.last_seq + 2, duplicate_of: 1 },
      { seq: endpoint.last_seq + 1, signature: { status: "valid" }, drift: [{ path: "data.coupon" }] },
    ]);
    expect(await client.publish(record.event.sent)).toMatchObject({ id: record.event.id, duplicate: true });
  });
});
