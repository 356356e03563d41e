import type jsonata from "jsonata";
import { stringifyJson } from "../json/stringify.ts";
import type { CapturedRequest } from "../wire/request.ts";
import { explain } from "./explain.ts";
import { bindFunctions } from "./functions.ts";
import { grouped, MAX_TEXT_LENGTH, Meter } from "./meter.ts";
import { parse } from "./parse.ts";
import { rewrite } from "./rewrite.ts";
import { TransformError } from "./transform-error.ts";
import type { Node } from "./tree.ts";
import { copy, isFunction, weigh } from "./values.ts";
import { watch } from "./watch.ts";

export { TransformError };

type Given = "method" | "path" | "query_params" | "headers" | "event_type" | "received_at" | "id" | "seq";

interface TransformInput {
  /** The value that a filter's paths lead into, if the body has one. */
  body: unknown;
  request: Pick<CapturedRequest, Given>;
}

function compile(source: string, meter: Meter): { expression: jsonata.Expression; names: Set<string> } {
  const expression = parse(source, meter);
  const names = rewrite(expression.ast() as unknown as Node, source, meter);
  watch(expression, meter);
  return { expression, names };
}

/** Throws `TransformError` for an expression that no request could be transformed by. */
export function checkTransform(source: string): void {
  try {
    compile(source, new Meter());
  } catch (error) {
    throw explain(error);
  }
}

function write(result: unknown): string {
  if (result === undefined) throw new TransformError("The transform gives nothing for this request.");
  if (isFunction(result)) throw new TransformError("The transform gives a function, which JSON cannot hold.");
  const json = weigh(new Meter(), result) <= MAX_TEXT_LENGTH && stringifyJson(result);
  if (json && new TextEncoder().encode(json).length <= MAX_TEXT_LENGTH) return json;
  throw new TransformError(`The result is larger than ${grouped(MAX_TEXT_LENGTH)} bytes.`);
}

/** The result as JSON text. Throws `TransformError`, and nothing else. */
export async function runTransform(source: string, { body, request }: TransformInput): Promise<string> {
  const meter = new Meter();
  try {
    const { expression, names } = compile(source, meter);
    await bindFunctions(expression, names, meter);
    return write(await expression.evaluate(copy(body), { request: copy(request) }));
  } catch (error) {
    throw explain(error);
  } finally {
    meter.stop();
  }
}
