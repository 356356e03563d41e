import { runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { expect, it } from "vitest";
import { askOutbox } from "../../../worker/delivery/desk.ts";
import { range, refusal } from "../support/client.ts";
import { deliveringEndpoint, withDestination } from "../support/delivery.ts";

const url = "https://app.example/in";

it("has defaults, shows its secret once, and can be changed and deleted", async () => {
  const endpoint = await deliveringEndpoint();
  expect(await endpoint.read("destinations/")).toEqual([]);
  expect(await endpoint.read("deliveries/")).toEqual([]);
  const destination = await endpoint.add({ url });
  const shown = {
    ...{ id: destination.id, created_at: destination.created_at, name: null, url, append_path: true, method: null },
    ...{ filter: null, transform: null, ordered: false, paused: false, signing: "hookdiff", timeout_seconds: 10 },
    retry_delays_seconds: [30, 120, 600, 3600, 21_600, 86_400],
    header_names: [],
    breaker: { state: "closed", failures: 0, probe_at: null },
    deliveries: { queued: 0, sending: 0, retrying: 0, delivered: 0, dead: 0 },
  };
  expect(destination.secret).toMatch(/^whsec_[A-Za-z\d+/]{43}=$/);
  expect(await endpoint.read("destinations/")).toEqual([shown]);
  expect(await destination.change({ name: "App", method: "put", filter: { a: 1 } })).toMatchObject({
    method: "PUT",
    filter: { a: 1 },
  });
  expect(await destination.change({ method: null, filter: null })).toEqual({ ...shown, name: "App" });

  expect((await endpoint.ask("DELETE", destination.path)).status).toBe(204);
  for (const method of ["GET", "PATCH", "DELETE"])
    await refusal(endpoint.ask(method, destination.path), 404, "destination_not_found");
});

it("are for the owner alone, and for no other endpoint's", async () => {
  const { endpoint, destination } = await withDestination();
  const { path } = destination;
  const routes = `GET destinations/,POST destinations/,GET ${path},PATCH ${path},DELETE ${path},POST ${path}secret/,
POST requests/1/transform/,GET deliveries/,GET deliveries/1/,POST deliveries/1/retry/,POST deliveries/retry/`;
  for (const [method, route] of routes.split(/,\s*/).map((each) => each.split(" "))) {
    await refusal(endpoint.api(route, { method }), 401, "key_required");
  }
  await refusal((await deliveringEndpoint()).ask("GET", path), 404, "destination_not_found");
});

it("keep their headers and secret sealed, and merge changes to the headers", async () => {
  const { endpoint, destination, target } = await withDestination({
    headers: { "X-Token": "first-token", "x-b": "b" },
  });
  const changed = await destination.change({ headers: { "X-B": null, "x-c": "second-token", host: null } });
  expect(changed.header_names).toEqual(["x-token", "x-c"]);
  const stored = await runInDurableObject(
    endpoint.hub(),
    (_, { storage }) => storage.sql.exec("SELECT json FROM destinations").one().json,
  );
  for (const secret of ["first-token", "second-token", destination.secret.slice(6)])
    expect(stored + JSON.stringify(changed)).not.toContain(secret);

  target.answer = ({ headers }) => new Response(`got ${headers["x-token"]} and b`);
  await endpoint.send("{}", { headers: { "x-token": "the sender's" } });
  const [delivery] = await destination.reach("delivered");
  expect(target.sent[0].headers).toMatchObject({ "x-token": "first-token", "x-c": "second-token" });
  expect(target.sent[0].headers).not.toHaveProperty("x-b");
  expect(delivery.attempts[0].body).toBe("got [hidden] and b");
});

it("refuse what could never be delivered, and store nothing of it", async () => {
  const endpoint = await deliveringEndpoint();
  const cases = [
    [{ url: "ftp://app.example" }, "invalid_settings", "http or https"],
    [{ url: "https://me:word@app.example" }, "target_not_allowed", "Authorization header"],
    [{ url: `http://127.0.0.1/hooks/${endpoint.slug}/more` }, "delivery_loop", "own URL"],
    [{ method: "BREW" }, "invalid_settings", "method BREW"],
    [{ method: "GET", transform: "a" }, "invalid_settings", "a GET cannot carry"],
    [{ method: "HEAD", transform: "a" }, "invalid_settings", "a HEAD cannot carry"],
    [{ transform: "a +" }, "invalid_transform", "."],
    [{ filter: { $nor: [] } }, "invalid_settings", "$and"],
    [{ headers: { a: "x".repeat(4096) } }, "invalid_settings", "4096 characters"],
    [{ headers: Object.fromEntries(range(0, 20).map((n) => [`h${n}`, ""])) }, "invalid_settings", "20 extra headers"],
    ...["Host", "content-length", "hookdiff-signature", "webhook-id"].map((name) => [
      { headers: { [name]: "1" } },
      "invalid_settings",
      "cannot be chosen",
    ]),
  ];
  for (const [settings, code, words] of cases) {
    expect(await refusal(endpoint.ask("POST", "destinations/", { url, ...settings }), 400, code)).toContain(words);
  }
  const hosted = { bindings: { MODE: "hosted", ANONYMOUS_SENDING: "true" } };
  await refusal(
    endpoint.ask("POST", "destinations/", { url: "http://localhost:1" }, hosted),
    400,
    "target_not_allowed",
  );
  await refusal(
    endpoint.ask("POST", "destinations/", { url }, { bindings: { DEPLOYMENT_KEY: "" } }),
    503,
    "misconfigured",
  );
  expect(await endpoint.read("destinations/")).toEqual([]);
  expect((await endpoint.ask("POST", "destinations/", { url }, hosted)).status).toBe(201);
});

it("number twenty at most, and a call that is repeated adds or rotates once", async () => {
  const endpoint = await deliveringEndpoint();
  const origin = { id: crypto.randomUUID(), endpointId: endpoint.id, afterSeq: 0, secret: "first" };
  for (const _ of range(1, 19)) await endpoint.add();
  for (const _ of [1, 2])
    await askOutbox(env, endpoint.id, "addDestination", origin, { settings: { url }, headers: [] });
  for (const _ of [1, 2]) await askOutbox(env, endpoint.id, "rotateSecret", origin.id, "second", 1000);
  await refusal(endpoint.ask("POST", "destinations/", { url }), 409, "too_many_destinations");
  const stored = await runInDurableObject(endpoint.hub(), (_, { storage }) =>
    storage.sql.exec("SELECT json FROM destinations").toArray(),
  );
  expect(stored).toHaveLength(20);
  expect(JSON.parse(stored[19].json)).toMatchObject({ secret: "second", previous: { secret: "first" } });
});

it("preview a transform on a captured request", async () => {
  const endpoint = await deliveringEndpoint();
  await endpoint.send('{"id":1311768467463790321}');
  const preview = (seq, transform) => endpoint.ask("POST", `requests/${seq}/transform/`, { transform });
  expect(await (await preview(1, '{"id": id, "seq": $request.seq}')).json()).toEqual({
    body: '{"id":1311768467463790321,"seq":1}',
  });
  expect(await refusal(preview(1, '$error("No good")'), 400, "transform_failed")).toContain("No good");
  await refusal(preview(1, "{"), 400, "invalid_transform");
  await refusal(preview(2, "id"), 404, "request_not_found");
});
