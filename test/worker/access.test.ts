import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { ticketSchema } from "../../core/wire/endpoint.ts";
import { keyOf } from "../../worker/accounts/credentials.ts";
import { database } from "../../worker/db/database.ts";
import { findEndpoint } from "../../worker/endpoints/store.ts";
import { issueTicket } from "../../worker/endpoints/tickets.ts";
import { call, newEndpoint, refusal } from "./support/client.ts";
import { connect, upgrade } from "./support/socket.ts";
import "./accounts/walk.ts";

describe("keys", () => {
  it("go in a Bearer header, in any letter case", async () => {
    const endpoint = await newEndpoint({ visibility: "private" });
    expect((await endpoint.api("", { headers: { authorization: `bearer  ${endpoint.key}` } })).status).toBe(200);
    const response = await endpoint.api("", { headers: { authorization: endpoint.key } });
    expect(response.headers.get("www-authenticate")).toBe("Bearer");
    await refusal(response, 401, "key_required");
    await refusal(endpoint.api("", { key: (await newEndpoint()).key }), 401, "key_invalid");
  });

  it("do not keep a link endpoint's reader out by being wrong", async () => {
    expect((await (await (await newEndpoint()).api("", { key: "wrong" })).json()).role).toBe("reader");
  });
});

describe("tickets", () => {
  const ticketFor = async (endpoint, key) =>
    ticketSchema.parse(await (await endpoint.api("tickets/", { method: "POST", key })).json()).ticket;

  it("open the socket of a private endpoint, as the key does, and nothing else", async () => {
    const endpoint = await newEndpoint({ visibility: "private" });
    await endpoint.sendMany(1);
    const ticket = await ticketFor(endpoint, endpoint.key);
    expect(await (await connect(endpoint, `?after=0&ticket=${ticket}`)).seen(1)).toEqual([1]);
    expect(await (await connect(endpoint, "?after=0", { key: endpoint.key })).seen(1)).toEqual([1]);
    await refusal(upgrade(endpoint), 401, "key_required");
    await refusal(endpoint.api(`?ticket=${ticket}`), 401, "key_required");
    await refusal(endpoint.api("", { key: ticket }), 401, "key_invalid");
  });

  it("are refused when old, altered, another endpoint's or a reader's", async () => {
    const [endpoint, other] = [await newEndpoint(), await newEndpoint()];
    const readers = await ticketFor(endpoint);
    await endpoint.api("", { method: "PATCH", key: endpoint.key, json: { visibility: "private" } });
    const old = issueTicket(
      env,
      keyOf(await findEndpoint(database(env), endpoint.slug)),
      endpoint.id,
      Date.now() - 60_001,
    ).ticket;
    const extended = old.replace(/\.\d+/, `.${Date.now() + 60_000}`);
    const others = await ticketFor(other, other.key);
    for (const ticket of [old, extended, others, readers, readers.replace("none", endpoint.id), "nonsense"]) {
      await refusal(upgrade(endpoint, `?ticket=${ticket}`), 401, "ticket_invalid");
    }
  });
});

describe("local mode", () => {
  const outside = [
    ["http://tunnel.example", {}],
    ["http://localhost.example", {}],
    ["http://localhost", { "x-forwarded-for": "203.0.113.7" }],
    ["http://localhost", { "x-forwarded-host": "tunnel.example" }],
    ["http://localhost", { forwarded: "for=203.0.113.7" }],
    ["http://localhost", { "cf-connecting-ip": "203.0.113.7" }],
  ];

  it.each(outside)("gives %s with %j only hooks and the health routes", async (origin, headers) => {
    const { slug } = await newEndpoint();
    for (const path of ["/", `/${slug}`, "/assets/app.js", `/api/endpoints/${slug}/`, `/ws/endpoints/${slug}/`]) {
      await refusal(call(origin + path, { headers }), 403, "local_only");
    }
    for (const path of [`/hooks/${slug}/`, "/healthz", "/readyz/"]) {
      expect((await call(origin + path, { headers })).status).toBe(200);
    }
    expect((await call(`${origin}/`, { headers, bindings: { MODE: "hosted" } })).status).toBe(200);
  });

  it.each(["localhost:8787", "127.0.0.1", "[::1]:1", "app.localhost"])("answers on %s", async (host) => {
    const headers = { "cf-connecting-ip": "::1" };
    expect((await call(`http://${host}/api/endpoints/`, { headers })).status).toBe(200);
  });
});

describe("origins", () => {
  it.each(["https://other.example", "http://localhost:3000", "null"])(
    "keep %s from writes and sockets",
    async (origin) => {
      const endpoint = await newEndpoint();
      const headers = { origin };
      await refusal(call("/api/endpoints/", { method: "POST", headers }), 403, "origin_not_allowed");
      await refusal(endpoint.api("requests/", { method: "DELETE", headers }), 403, "origin_not_allowed");
      await refusal(upgrade(endpoint, "", { headers }), 403, "origin_not_allowed");
      expect((await endpoint.api("", { headers })).headers.has("access-control-allow-origin")).toBe(false);
    },
  );

  it("let the dashboard's own through", async () => {
    const response = await call("/api/endpoints/", { method: "POST", headers: { origin: "http://localhost" } });
    expect(response.status).toBe(201);
  });

  it("let a listed one preflight, write, read errors and open a socket", async () => {
    const origin = "https://app.example";
    const options = { headers: { origin }, bindings: { ALLOWED_ORIGINS: "https://a.example, https://App.example/" } };
    const endpoint = await newEndpoint();
    const preflight = await endpoint.api("", { ...options, method: "OPTIONS" });
    expect(preflight.headers.get("access-control-allow-headers")).toContain("authorization");
    const answers = [
      preflight,
      await endpoint.api("requests/", { ...options, method: "DELETE" }),
      await endpoint.api("requests/1/", options),
    ];
    expect(answers.map(({ status }) => status)).toEqual([204, 204, 404]);
    for (const { headers } of answers) expect(headers.get("access-control-allow-origin")).toBe(origin);
    expect(await (await connect(endpoint, "", options)).seen()).toEqual([]);
  });
});
