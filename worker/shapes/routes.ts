import { toJsonSchema } from "../../core/shapes/json-schema.ts";
import { toTypeScript } from "../../core/shapes/typescript.ts";
import { shapesQuerySchema } from "../../core/wire/query.ts";
import type { Shape } from "../../core/wire/shape.ts";
import { authorize } from "../endpoints/access.ts";
import type { RouteContext } from "../env.ts";
import { JSON_TYPE } from "../http/headers.ts";
import { readQuery } from "../http/input.ts";
import { Refusal } from "../http/refusal.ts";
import { callHub } from "../hub/calls.ts";

export async function list(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "viewer");
  const { format, event_type = format && "" } = readQuery(c, shapesQuerySchema);
  const json = await callHub(c.env, endpoint.id, (hub) => hub.shapesJson(endpoint.id, endpoint.last_seq, event_type));
  if (!format) return c.body(json, 200, JSON_TYPE);

  const [shape]: Shape[] = JSON.parse(json);
  if (!shape) {
    const error = event_type
      ? "This endpoint has no shape for that event type. Without a query, this route lists those it has."
      : "This endpoint has no shape without an event type. Name one with event_type.";
    throw new Refusal(404, "shape_not_found", error);
  }
  return format === "typescript" ? c.text(toTypeScript(shape)) : c.json(toJsonSchema(shape));
}

export async function forget(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "reader");
  await callHub(c.env, endpoint.id, (hub) => hub.forgetShapes(endpoint.id, endpoint.last_seq));
  return c.body(null, 204);
}
