import type { Hono } from "hono";
import type { Env } from "../env.ts";

export function mountDelivery(_app: Hono<{ Bindings: Env }>, _endpoint: string): void {}
