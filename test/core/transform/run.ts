import { expect } from "vitest";
import { parseJson } from "../../../core/json/parse.ts";
import { runTransform, TransformError } from "../../../core/transform/transform.ts";

export const request = {
  id: "7b1e6c1c-52f1-4a4e-9f43-0c1f3f1f6d10",
  seq: 7,
  method: "POST",
  path: "/orders",
  query_params: { tag: ["a", "b"] },
  headers: { "x-shop": "north" },
  event_type: "order.paid",
  received_at: "2026-01-31T09:30:00.000Z",
};

export const run = (expression, json = "{}") => runTransform(expression, { body: parseJson(json), request });

/** The sentence that an expression fails with. */
export async function failure(expression, json = "{}") {
  const error = await run(expression, json).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(TransformError);
  return error.message;
}
