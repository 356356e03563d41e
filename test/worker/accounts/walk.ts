import { describe, expect, it } from "vitest";
import { app } from "../../../worker/app.ts";
import { answer, HOSTED, newAccount } from "../support/accounts.ts";
import { call } from "../support/client.ts";

const HOLDERS = ["its key", "its account", "a write token", "a token confined to it"];
const OWNERS = [...HOLDERS, "a member", "a member's token"];
const OBSERVERS = [...OWNERS, "a read token"];
const SESSIONS = ["its account", "a member", "another account", "an admin"];
const CREATORS = [...SESSIONS, "a write token", "a member's token", "another account's token"];
const LISTENERS = [...CREATORS, "a read token", "a token confined to it", "a token confined to another"];
const ANONYMOUS = [
  "a stranger",
  "its key",
  "another endpoint's key",
  "a read-only link",
  "another endpoint's link",
  "a revoked link",
  "an ended session",
];
const EVERYONE = [...LISTENERS, ...ANONYMOUS, "a publish token", "a revoked token"];

/** Who each rule lets in on a private endpoint. It is written apart from the server, which is held to it. */
const ADMITTED = {
  anyone: EVERYONE,
  creator: [...CREATORS, ...ANONYMOUS],
  viewer: [...OBSERVERS, "a read-only link"],
  reader: OWNERS,
  observer: OBSERVERS,
  publisher: [...OWNERS, "a publish token"],
  owner: OWNERS,
  holder: HOLDERS,
  claimant: CREATORS,
  "owning-session": ["its account"],
  account: [...LISTENERS, "a publish token"],
  listener: LISTENERS,
  "token-holder": ["its account", "a read token"],
  session: SESSIONS,
  "team-owner": ["its account"],
  "team-owner-or-self": ["its account", "a member"],
  inviter: ["its account"],
  admin: ["an admin"],
};

/** A route gets on this list by a decision, and not by copying its neighbour's rule. */
const OPEN_TO_ANYONE =
  `checkHealth checkReadiness claimPairing getAsyncApi getOpenApi inspectInvitation requestReset reset
  sendHook signIn signOut signUp startPairing`.split(/\s+/);

/** After one of these has gone through, the next caller needs everything made anew. */
const SPOILS = /^(?:deleteEndpoint|rotateKey|deleteTeam|removeMember|revokeToken|revokeInvitation)$/;

/** What belongs to someone else is not found. */
const HIDDEN = /^(?:team|token|invitation)_not_found$/;

const bindings = { ...HOSTED, ENDPOINTS_PER_HOUR: "none" };
const openApi = await answer(call("/api/openapi.json"));
const asyncApi = await answer(call("/api/asyncapi.json"));

const operationsOf = ({ paths }) =>
  Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { operationId: id, "x-access": rule }]) => ({
      id,
      rule,
      path,
      method: method.toUpperCase(),
    })),
  );
const OPERATIONS = operationsOf(openApi);
const CHANNELS = Object.values(asyncApi.channels).map(({ address, "x-access": rule }) => ({
  rule,
  path: address,
  method: "GET",
}));

/** The routes that the app serves with no rule. Middleware is mounted on every path, and hooks take every method. */
function unruled(routes, operations) {
  const ruled = operations
    .filter(({ rule }) => rule in openApi["x-access-rules"] && (rule in ADMITTED || rule === "own"))
    .map(({ method, path }) => `${method} ${path.replace(/{(\w+)}/g, ":$1").replace(/\/$/, "")}`);
  const served = routes.map(({ method, path }) => `${method} ${path}`.replace("ALL /hooks/*", "POST /hooks/:slug"));
  return served.filter((route) => route !== "ALL /*" && !ruled.includes(route));
}

async function newWorld(visibility = "private") {
  const [account, member, other, ended] = await Promise.all([1, 2, 3, 4].map(() => newAccount()));
  const [endpoint, second] = [await account.endpoint({ visibility }), await account.endpoint()];
  const team = await account.team(member);
  await team.share(endpoint);
  const linkTo = ({ api, key }) => answer(api("links/", { key, json: {} }), 201);
  const bearer = async (pending) => ({ key: (await pending).token });
  const [readToken, revokedToken, revokedLink] = [
    await account.token("read"),
    await account.token("write"),
    await linkTo(endpoint),
  ];
  await answer(account.remove(`tokens/${revokedToken.id}/`), 204);
  await answer(account.remove(`endpoints/${endpoint.slug}/links/${revokedLink.id}/`), 204);
  await ended.post("auth/sign-out/");
  const invitation = await answer(account.post("invitations/", { team_id: team.id }), 201);
  const callers = {
    "a stranger": {},
    "its key": { key: endpoint.key },
    "its account": account.as,
    "a member": member.as,
    "another account": other.as,
    "an admin": (await newAccount({ is_admin: true })).as,
    "an ended session": ended.as,
    "another endpoint's key": { key: second.key },
    "a read-only link": await bearer(linkTo(endpoint)),
    "another endpoint's link": await bearer(linkTo(second)),
    "a revoked link": await bearer(revokedLink),
    "a write token": await bearer(account.token("write")),
    "a read token": await bearer(readToken),
    "a publish token": await bearer(account.token("publish")),
    "a token confined to it": await bearer(account.token("write", { endpoint: endpoint.slug })),
    "a token confined to another": await bearer(account.token("write", { endpoint: second.slug })),
    "a member's token": await bearer(member.token("write")),
    "another account's token": await bearer(other.token("write")),
    "a revoked token": await bearer(revokedToken),
  };
  const ids = { teams: team.id, tokens: readToken.id, invitations: invitation.id };
  return { callers, endpoint, second, team, member, ids };
}

/** Most routes get a body that they refuse, or an id that they lack, which shows that the caller got past the door. */
async function isAdmitted({ endpoint, team, member, ids }, { id, method, path }, caller) {
  const values = {
    slug: endpoint.slug,
    id: ids[path.split("/")[2]] ?? crypto.randomUUID(),
    account_id: member.id,
    user_code: "none",
  };
  const bodies = { invite: { team_id: team.id }, claimEndpoint: { key: endpoint.key } };
  const json = method === "GET" ? undefined : (bodies[id] ?? { unknown: true });
  const headers = { ...caller.headers, ...(path.startsWith("/ws/") && { upgrade: "websocket" }) };
  const response = await call(
    path.replace(/{(\w+)}/g, (_, name) => values[name]),
    { ...caller, method, json, headers, bindings },
  );
  response.webSocket?.accept();
  response.webSocket?.close();
  if (response.status < 400) {
    await response.body?.cancel();
    return true;
  }
  const { code } = await response.json();
  expect(`${response.status} ${code}`).not.toMatch(/^5|^429|^404 (?:endpoint_)?not_found|^405|^426/);
  return ![401, 403].includes(response.status) && !HIDDEN.test(code);
}

const worlds = {};

async function admitted(operation, through = async (caller) => [operation, caller]) {
  const names = [];
  for (const name of EVERYONE) {
    worlds.private ??= await newWorld();
    const world = worlds.private;
    if (!(await isAdmitted(world, ...(await through(world.callers[name], world))))) continue;
    names.push(name);
    if (SPOILS.test(operation.id)) delete worlds.private;
  }
  if (operation.id === "signOut") delete worlds.private;
  return names.sort();
}

describe("every route", () => {
  it("states who may use it, and so does every socket", () => {
    expect(unruled(app.routes, OPERATIONS)).toEqual([]);
    expect(
      OPERATIONS.filter(({ rule }) => rule === "anyone")
        .map(({ id }) => id)
        .sort(),
    ).toEqual(OPEN_TO_ANYONE);
    const live = OPERATIONS.filter(({ path }) => /^\/ws\/|\/stream\/$/.test(path));
    const brief = ({ path, rule }) => `${path} ${rule}`;
    expect(CHANNELS.map(brief).sort()).toEqual(live.map(brief).sort());
  });

  it("is found out if it is missing from the document, or has no rule there", () => {
    const added = [
      { method: "GET", path: "/api/new" },
      { method: "ALL", path: "/api/any" },
    ];
    const stripped = OPERATIONS.map((each) => (each.id === "listTeams" ? { ...each, rule: undefined } : each));
    expect(unruled([...app.routes, ...added], stripped)).toEqual(["GET /api/teams", "GET /api/new", "ALL /api/any"]);
  });

  it("has all the callers tried", async () => {
    worlds.private = await newWorld();
    expect(Object.keys(worlds.private.callers).sort()).toEqual([...EVERYONE].sort());
  });

  it.each(OPERATIONS.filter(({ rule }) => rule !== "own"))("admits only $rule to $method $path", async (operation) => {
    expect(await admitted(operation)).toEqual([...ADMITTED[operation.rule]].sort());
  });

  it.each(OPERATIONS.filter(({ path }) => path.includes("/endpoints/{slug}")))(
    "of a link endpoint is open only if it is for readers: $method $path",
    async (operation) => {
      worlds.link ??= await newWorld("link");
      expect(await isAdmitted(worlds.link, operation, {})).toBe(["viewer", "reader"].includes(operation.rule));
    },
  );

  it("that shows callers their own shows them nobody else's", async () => {
    expect(OPERATIONS.filter(({ rule }) => rule === "own").map(({ id }) => id)).toEqual([
      "listEndpoints",
      "getDeployment",
    ]);
    const { callers, endpoint } = await newWorld();
    for (const [name, caller] of Object.entries(callers)) {
      const listed = await (await call("/api/endpoints/", { ...caller, bindings })).text();
      expect(listed.includes(endpoint.slug), name).toBe(OBSERVERS.includes(name));
      const { account } = await answer(call("/api/deployment/", { ...caller, bindings }));
      expect(account !== null, name).toBe(ADMITTED.account.includes(name));
    }
  });
});

describe("every socket and stream", () => {
  const OWNERS_ONLY = ["respond", "keep"].map((flag) => ({
    rule: "owner",
    method: "GET",
    path: `/ws/endpoints/{slug}/?${flag}=true`,
  }));
  const ticketed = (channel, issuer) => async (caller, world) => {
    const { ticket = "refused" } = await (await call(issuer(world), { ...caller, method: "POST", bindings })).json();
    return [{ ...channel, path: `${channel.path}${channel.path.includes("?") ? "&" : "?"}ticket=${ticket}` }, {}];
  };
  const issuers = {
    endpoint: ({ endpoint }) => `/api/endpoints/${endpoint.slug}/tickets/`,
    second: ({ second }) => `/api/endpoints/${second.slug}/tickets/`,
    account: () => "/api/account/tickets/",
  };

  it.each([...CHANNELS, ...OWNERS_ONLY])(
    "admits only $rule to $path, by header or by its own ticket",
    async (channel) => {
      const expected = [...ADMITTED[channel.rule]].sort();
      expect(await admitted(channel)).toEqual(expected);
      const own = channel.path.includes("{slug}") ? "endpoint" : "account";
      for (const [name, issuer] of Object.entries(issuers)) {
        // A publish token is given no ticket.
        const wanted = name === own ? expected.filter((caller) => caller !== "a publish token") : [];
        expect(await admitted(channel, ticketed(channel, issuer)), name).toEqual(wanted);
      }
    },
  );
});
