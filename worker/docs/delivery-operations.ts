import type { RouteConfig } from "@hono/zod-openapi";

export const DELIVERY_OPERATIONS: RouteConfig[] = [];
