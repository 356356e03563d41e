import jsonata from "jsonata";
import { stringifyJson } from "../json/stringify.ts";
import type { CapturedRequest } from "../wire/request.ts";
import { TransformError } from "./transform-error.ts";

export { TransformError };

type Given = "method" | "path" | "query_params" | "headers" | "event_type" | "received_at" | "id" | "seq";

export interface TransformInput {
  body: unknown;
  request: Pick<CapturedRequest, Given>;
}

export function checkTransform(expression: string): void {
  try {
    jsonata(expression);
  } catch (error) {
    throw new TransformError(`${(error as Error).message}.`);
  }
}

export async function runTransform(expression: string, { body, request }: TransformInput): Promise<string> {
  try {
    return stringifyJson(await jsonata(expression).evaluate(body, { request }));
  } catch (error) {
    throw new TransformError(`${(error as Error).message}.`);
  }
}
