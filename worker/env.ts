import type { Context } from "hono";
import type { Given } from "../core/config/variables.ts";
import type { AccountHub } from "./accounts/account-hub.ts";
import type { Authenticator } from "./accounts/authenticator.ts";
import type { Courier } from "./delivery/courier.ts";
import type { EndpointHub } from "./hub/endpoint-hub.ts";

/** The variables are read through `configOf`. Those named here are checked where they are used. */
export interface Env extends Given {
  DB: D1Database;
  HUBS: DurableObjectNamespace<EndpointHub>;
  COURIERS: DurableObjectNamespace<Courier>;
  ACCOUNT_HUBS: DurableObjectNamespace<AccountHub>;
  AUTHENTICATORS: DurableObjectNamespace<Authenticator>;
  ASSETS: Fetcher;
  DEPLOYMENT_KEY?: string;
  RESEND_API_KEY?: string;
  EMAIL_FROM?: string;
  /** Another server with Resend's API. */
  RESEND_BASE_URL?: string;
}

export type RouteContext = Context<{ Bindings: Env }>;

/** Anything but an explicit "local" gets the hosted rules. */
export function isLocal(env: Env): boolean {
  return env.MODE === "local";
}
