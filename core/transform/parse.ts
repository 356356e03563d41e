import jsonata from "jsonata";
import { MAX_TRANSFORM_LENGTH } from "../wire/limits.ts";
import { grouped, MAX_LIST_LENGTH, MAX_OPEN_EVALUATIONS, type Meter } from "./meter.ts";
import { regexEngine } from "./regex.ts";
import { TransformError } from "./transform-error.ts";

const MAX_COPIED_LENGTH = 500_000;

function keepPatterns(_: string, value: unknown): unknown {
  return value instanceof RegExp ? { source: value.source, flags: value.flags } : value;
}

/**
 * The parser copies the left side of `??` and `?:` through `JSON.stringify`. That loses regular expressions, and each
 * nesting doubles the tree, so 200 characters could exhaust memory. It has no option for this, so the function is
 * replaced while it runs. Parsing is synchronous: no other code sees the change.
 */
export function parse(source: string, meter: Meter): jsonata.Expression {
  if (source.length > MAX_TRANSFORM_LENGTH) {
    throw new TransformError(`A transform has at most ${grouped(MAX_TRANSFORM_LENGTH)} characters.`);
  }
  const { stringify } = JSON;
  let copied = 0;
  JSON.stringify = (value: unknown) => {
    const text = stringify(value, keepPatterns);
    copied += String(text).length;
    if (copied > MAX_COPIED_LENGTH) throw new TransformError("Too much is nested on the left of ?? or ?:.");
    return text;
  };
  try {
    return jsonata(source, { stack: MAX_OPEN_EVALUATIONS, sequence: MAX_LIST_LENGTH, RegexEngine: regexEngine(meter) });
  } finally {
    JSON.stringify = stringify;
  }
}
