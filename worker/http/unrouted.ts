import type { Router } from "hono/router";
import type { RouterRoute } from "hono/types";
import type { RouteContext } from "../env.ts";
import { Refusal } from "./refusal.ts";

const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"];

export function refuseUnrouted(c: RouteContext, router: Router<[unknown, RouterRoute]>): never {
  const isRouted = (method: string) =>
    router.match(method, c.req.path)[0].some(([[, route]]) => route.method === method);
  const allowed = METHODS.filter(isRouted).join(", ");
  if (!allowed) {
    throw new Refusal(404, "not_found", "There is no such route. Hooks go to /hooks/{slug}/; see /api/openapi.json.");
  }
  c.header("allow", allowed);
  throw new Refusal(405, "method_not_allowed", `This route takes ${allowed}, not ${c.req.method}.`);
}
