import { documentOf } from "../bodies/document.ts";
import { inspectStored } from "../bodies/inspect.ts";
import type { RequestRow } from "../db/schema.ts";
import { Refusal } from "../http/refusal.ts";
import { presentSummary } from "../requests/present.ts";

/** JSONata is heavy, and capture has no use for it. */
const load = () => import("../../core/transform/transform.ts");

export async function guardTransform(expression: string): Promise<void> {
  const { checkTransform } = await load();
  try {
    checkTransform(expression);
  } catch (error) {
    throw new Refusal(400, "invalid_transform", (error as Error).message);
  }
}

/** The JSON text that a transform makes of a request. Throws a `Refusal`. */
export async function transformed(row: RequestRow, expression: string): Promise<string> {
  const inspection = row.body_storage === "chunks" ? undefined : await inspectStored(row);
  if (!inspection || inspection.isPartial) {
    throw new Refusal(400, "transform_failed", "A transform takes a body of less than 1 MiB, once decompressed.");
  }
  const { id, seq, method, path, query_params, event_type, received_at } = presentSummary(row);
  const request = { id, seq, method, path, query_params, event_type, received_at, headers: JSON.parse(row.headers) };
  const [{ runTransform }, body] = await Promise.all([load(), documentOf(inspection)]);
  return runTransform(expression, { body, request }).catch((error: Error) => {
    throw new Refusal(400, "transform_failed", error.message);
  });
}
