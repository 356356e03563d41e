import { Hono } from "hono";
import * as account from "./accounts/account-routes.ts";
import * as admin from "./accounts/admin-routes.ts";
import * as auth from "./accounts/auth-routes.ts";
import { describeDeployment } from "./accounts/deployment.ts";
import * as accountSocket from "./accounts/socket-routes.ts";
import { captureHook, openToBrowsers } from "./capture/routes.ts";
import { serveDashboard } from "./dashboard.ts";
import * as deliveries from "./delivery/delivery-routes.ts";
import * as destinations from "./delivery/destination-routes.ts";
import * as caller from "./endpoints/caller-routes.ts";
import * as endpoints from "./endpoints/routes.ts";
import type { Env } from "./env.ts";
import { guardGate } from "./gate/guard.ts";
import { checkHealth, checkReadiness } from "./health.ts";
import { drainRefused } from "./http/drain.ts";
import { answerError } from "./http/errors.ts";
import { guardHost, guardOrigin } from "./http/guards.ts";
import { secureHeaders } from "./http/secure-headers.ts";
import { refuseUnrouted } from "./http/unrouted.ts";
import { publicOrigin, splitUrl } from "./http/url.ts";
import { openSocket, openStream } from "./hub/routes.ts";
import * as channels from "./monitor/channels/routes.ts";
import * as monitor from "./monitor/routes.ts";
import { openIngest, publishEvent } from "./publishing/routes.ts";
import { replay, sign } from "./replay/routes.ts";
import * as requests from "./requests/routes.ts";
import { declineToRespond, respond } from "./responses/routes.ts";
import { history } from "./search/history.ts";
import * as shapes from "./shapes/routes.ts";
import * as links from "./sharing/links.ts";
import * as sharing from "./sharing/routes.ts";
import * as invitations from "./teams/invitations.ts";
import * as teams from "./teams/routes.ts";
import * as pairings from "./tokens/pairings.ts";
import * as tokens from "./tokens/routes.ts";

const ENDPOINT = "/api/endpoints/:slug";

// Routes match the path as sent: decoding it would let an escape in a sub-path decide where a hook goes.
export const app = new Hono<{ Bindings: Env }>({
  getPath: (request) => splitUrl(request.url).path.replace(/(.)\/$/, "$1"),
});

app.onError(answerError);
app.use(drainRefused, secureHeaders);

app.all("/hooks/*", openToBrowsers, captureHook);
app.get("/healthz", checkHealth);
app.get("/readyz", checkReadiness);

// Order matters: only the routes above can be reached through a tunnel or from a foreign page.
app.use(guardHost, guardGate, guardOrigin);

app.get("/api/deployment", describeDeployment);
app.post("/api/auth/sign-up", auth.signUp);
app.post("/api/auth/sign-in", auth.signIn);
app.post("/api/auth/sign-out", auth.signOut);
app.post("/api/auth/request-reset", auth.requestReset);
app.post("/api/auth/reset", auth.reset);
app.get("/api/account", account.get);
app.patch("/api/account", account.changeProfile);
app.delete("/api/account", account.remove);
app.post("/api/account/password", account.changePassword);
app.post("/api/account/tickets", accountSocket.createTicket);
app.get("/api/accounts", admin.list);
app.patch("/api/accounts/:id", admin.change);
app.post("/api/accounts/:id/reset-link", admin.createResetLink);

app.get("/api/teams", teams.list);
app.post("/api/teams", teams.create);
app.patch("/api/teams/:id", teams.rename);
app.delete("/api/teams/:id", teams.remove);
app.patch("/api/teams/:id/members/:account_id", teams.changeMember);
app.delete("/api/teams/:id/members/:account_id", teams.removeMember);
app.get("/api/invitations", invitations.list);
app.post("/api/invitations", invitations.create);
app.post("/api/invitations/inspect", invitations.inspect);
app.post("/api/invitations/accept", invitations.accept);
app.delete("/api/invitations/:id", invitations.revoke);

app.get("/api/tokens", tokens.list);
app.post("/api/tokens", tokens.create);
app.delete("/api/tokens/:id", tokens.revoke);
app.post("/api/pairings", pairings.start);
app.post("/api/pairings/claim", pairings.claim);
app.get("/api/pairings/:user_code", pairings.get);
app.put("/api/pairings/:user_code", pairings.decide);

app.post("/api/endpoints", endpoints.create);
app.get("/api/endpoints", caller.list);
app.get(ENDPOINT, endpoints.get);
app.patch(ENDPOINT, endpoints.change);
app.delete(ENDPOINT, endpoints.remove);
app.post(`${ENDPOINT}/tickets`, caller.createTicket);
app.post(`${ENDPOINT}/claim`, sharing.claim);
app.put(`${ENDPOINT}/team`, sharing.setTeam);
app.post(`${ENDPOINT}/key`, sharing.rotateKey);
app.get(`${ENDPOINT}/links`, links.list);
app.post(`${ENDPOINT}/links`, links.create);
app.delete(`${ENDPOINT}/links/:id`, links.revoke);

app.get(`${ENDPOINT}/requests`, requests.list);
app.post(`${ENDPOINT}/requests`, requests.add);
app.delete(`${ENDPOINT}/requests`, requests.clear);
app.get(`${ENDPOINT}/requests/:id`, requests.get);
app.delete(`${ENDPOINT}/requests/:id`, requests.remove);
app.get(`${ENDPOINT}/requests/:id/body`, requests.download);
app.put(`${ENDPOINT}/requests/:id/reply`, requests.recordReply);
app.put(`${ENDPOINT}/replies`, requests.recordSeveralReplies);
app.put(`${ENDPOINT}/requests/:id/response`, respond);
app.delete(`${ENDPOINT}/requests/:id/response`, declineToRespond);
app.post(`${ENDPOINT}/requests/:id/replay`, replay);
app.post(`${ENDPOINT}/sign`, sign);
app.post(`${ENDPOINT}/events`, publishEvent);
app.get(`${ENDPOINT}/history`, history);
app.get(`${ENDPOINT}/shapes`, shapes.list);
app.delete(`${ENDPOINT}/shapes`, shapes.forget);

app.get(`${ENDPOINT}/destinations`, destinations.list);
app.post(`${ENDPOINT}/destinations`, destinations.create);
app.get(`${ENDPOINT}/destinations/:id`, destinations.get);
app.patch(`${ENDPOINT}/destinations/:id`, destinations.change);
app.delete(`${ENDPOINT}/destinations/:id`, destinations.remove);
app.post(`${ENDPOINT}/destinations/:id/secret`, destinations.rotateSecret);
app.post(`${ENDPOINT}/requests/:id/transform`, destinations.previewTransform);
app.get(`${ENDPOINT}/deliveries`, deliveries.list);
app.post(`${ENDPOINT}/deliveries/retry`, deliveries.retryDead);
app.get(`${ENDPOINT}/deliveries/:id`, deliveries.get);
app.post(`${ENDPOINT}/deliveries/:id/retry`, deliveries.retry);

app.get(`${ENDPOINT}/stats`, monitor.stats);
app.get(`${ENDPOINT}/incidents`, monitor.listIncidents);
app.post(`${ENDPOINT}/incidents/:id/resolve`, monitor.resolveIncident);
app.get(`${ENDPOINT}/alerts`, monitor.listAlerts);
app.post(`${ENDPOINT}/alerts`, monitor.addAlert);
app.patch(`${ENDPOINT}/alerts/:id`, monitor.changeAlert);
app.delete(`${ENDPOINT}/alerts/:id`, monitor.deleteAlert);
app.get(`${ENDPOINT}/channels`, channels.list);
app.post(`${ENDPOINT}/channels`, channels.add);
app.delete(`${ENDPOINT}/channels/:id`, channels.remove);
app.post(`${ENDPOINT}/channels/:id/test`, channels.test);

app.get(`${ENDPOINT}/stream`, openStream);
app.get("/ws/endpoints/:slug", openSocket);
app.get("/ws/endpoints/:slug/ingest", openIngest);
app.get("/ws/account", accountSocket.openSocket);
app.get("/api/openapi.json", async (c) => c.json((await import("./docs/openapi.ts")).openApiDocument()));
app.get("/api/asyncapi.json", async (c) =>
  c.json((await import("./docs/asyncapi.ts")).asyncApiDocument(publicOrigin(c))),
);

app.notFound((c) => {
  const isPage = ["GET", "HEAD"].includes(c.req.method) && !/^\/(?:api|ws)(?:\/|$)/.test(c.req.path);
  return isPage ? serveDashboard(c) : refuseUnrouted(c, app.router);
});
