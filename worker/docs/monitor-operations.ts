import type { RouteConfig } from "@hono/zod-openapi";

export const MONITOR_OPERATIONS: RouteConfig[] = [];
