import type { Context } from "hono";
import { MAX_BODY_BYTES } from "../core/wire/limits.ts";
import type { AccountHub } from "./accounts/account-hub.ts";
import type { Authenticator } from "./accounts/authenticator.ts";
import type { Courier } from "./delivery/courier.ts";
import { Refusal } from "./http/refusal.ts";
import type { EndpointHub } from "./hub/endpoint-hub.ts";

export interface Env {
  DB: D1Database;
  HUBS: DurableObjectNamespace<EndpointHub>;
  COURIERS: DurableObjectNamespace<Courier>;
  ACCOUNT_HUBS: DurableObjectNamespace<AccountHub>;
  AUTHENTICATORS: DurableObjectNamespace<Authenticator>;
  ASSETS: Fetcher;
  MODE: string;
  MAX_BODY_BYTES: string | number;
  DROP_HEADERS: string;
  ALLOWED_ORIGINS: string;
  /** A secret, so it is not among the variables of wrangler.toml. */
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

export function bodyLimit(env: Env): number {
  const limit = Number(env.MAX_BODY_BYTES);
  if (Number.isInteger(limit) && limit > 0 && limit <= MAX_BODY_BYTES) return limit;
  throw new Refusal(503, "misconfigured", `MAX_BODY_BYTES must be a whole number from 1 to ${MAX_BODY_BYTES}.`);
}

/** The items of a comma-separated variable or header, in lower case. */
export function listed(text: string): string[] {
  return text.toLowerCase().match(/[^\s,]+/g) ?? [];
}
