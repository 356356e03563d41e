import { parseFields } from "../body/fields.ts";
import type { JsonError } from "../json/json-error.ts";
import { findDuplicateKeys, readJson } from "../json/parse.ts";
import { isObject, type JsonValue } from "../json/value.ts";
import { PathError, parsePattern } from "../path/parse-path.ts";
import { compilePatterns } from "../path/patterns.ts";
import { select } from "../path/select.ts";
import { MAX_PATTERN_LENGTH } from "../wire/limits.ts";
import type { CapturedRequest } from "../wire/request.ts";
import { FilterError } from "./filter-error.ts";
import { compileCondition, type Found } from "./operators.ts";

export type Envelope = Pick<
  CapturedRequest,
  "method" | "path" | "query" | "headers" | "body_kind" | "provider" | "event_type" | "subject" | "signature"
>;

/** `document` is the value that paths lead into, if the body has one. */
type Test = (envelope: Envelope, document: JsonValue | undefined) => boolean;

export interface Filter {
  passes: Test;
  /** How many of its paths lead into the body. With none, the body need not be read. */
  bodyPaths: number;
  /** Strings that the body of every request that passes holds, in a value or as a piece of one. */
  needs: string[];
}

const MAX_FILTER_LENGTH = 4096;
const MAX_DEPTH = 16;
const MAX_PATHS = 32;

const OUTSIDE = new Map<string, (envelope: Envelope) => string | null | undefined>([
  ["@method", ({ method }) => method],
  ["@path", ({ path }) => path],
  ["@provider", ({ provider }) => provider],
  ["@event_type", ({ event_type }) => event_type],
  ["@subject", ({ subject }) => subject?.id],
  ["@signature", ({ signature }) => signature.status],
]);

/** Reads a filter from its JSON text. Throws `FilterError`. */
export function compileFilter(text: string): Filter {
  const paths: string[] = [];

  function all(filter: JsonValue): Test {
    if (!isObject(filter)) throw new FilterError('A filter is a JSON object, such as {"type": "order.*"}.');
    const tests = Object.entries(filter).map(([key, wanted]) => (key[0] === "$" ? join(key, wanted) : at(key, wanted)));
    return (...request) => tests.every((test) => test(...request));
  }

  function join(name: string, operand: JsonValue): Test {
    if (name === "$not") {
      const test = all(operand);
      return (...request) => !test(...request);
    }
    if (name !== "$and" && name !== "$or") {
      const quoted = JSON.stringify(name);
      throw new FilterError(
        `Filters are joined with $and, $or and $not. For a key named ${quoted}, write [${quoted}].`,
      );
    }
    if (!Array.isArray(operand) || operand.length === 0) throw new FilterError(`${name} takes an array of filters.`);
    const tests = operand.map(all);
    return (...request) => tests[name === "$and" ? "every" : "some"]((test) => test(...request));
  }

  function at(path: string, wanted: JsonValue): Test {
    if (paths.push(path) > MAX_PATHS) throw new FilterError(`A filter may have ${MAX_PATHS} paths.`);
    const find = path[0] === "@" ? outside(path) : inBody(path);
    const condition = compileCondition(wanted);
    return (...request) => condition(find(...request));
  }

  const filter = readFilter(text);
  const passes = all(filter);
  const needs = Object.entries(filter as object).filter(
    ([key, wanted]) => !/^[@$]/.test(key) && typeof wanted === "string",
  );
  return {
    passes,
    bodyPaths: paths.filter((path) => path[0] !== "@").length,
    needs: needs.flatMap(([, wanted]) => wanted.split("*")),
  };
}

function readFilter(text: string): JsonValue {
  if (text.length > MAX_FILTER_LENGTH) throw new FilterError(`A filter may have ${MAX_FILTER_LENGTH} characters.`);
  let filter: JsonValue;
  try {
    filter = readJson(text, { maxDepth: MAX_DEPTH });
  } catch (error) {
    throw new FilterError(`The filter cannot be read as JSON. ${(error as JsonError).message}.`);
  }
  const [repeated] = findDuplicateKeys(text);
  if (repeated !== undefined) throw new FilterError(`The filter has ${repeated} twice. Join the two with $and.`);
  return filter;
}

function inBody(path: string): (envelope: Envelope, document: JsonValue | undefined) => Found {
  try {
    if (path.length > MAX_PATTERN_LENGTH) throw new PathError(`A path may have ${MAX_PATTERN_LENGTH} characters.`);
    parsePattern(path);
  } catch (error) {
    throw new FilterError(`${JSON.stringify(path)} is not a path. ${(error as PathError).message}`);
  }
  return ({ body_kind }, document) => ({
    // Compiled patterns remember each key that they meet, so they are not kept from one body to the next.
    values: document === undefined ? [] : select(document, compilePatterns([path])).map(({ value }) => value),
    isText: body_kind !== "json",
  });
}

function outside(path: string): (envelope: Envelope) => Found {
  const [, place, name = ""] = /^@(headers|query)\.(.+)$/s.exec(path) ?? [];
  const header = ({ headers }: Envelope) => Object.entries(headers).find(([key]) => key === name.toLowerCase())?.[1];
  const parameter = ({ query }: Envelope) => parseFields(query)[name];
  const read = place ? (place === "headers" ? header : parameter) : OUTSIDE.get(path);
  if (!read) {
    const known = [...OUTSIDE.keys(), "@headers.NAME", "@query.NAME"].join(" ");
    const quoted = JSON.stringify(path);
    throw new FilterError(`${quoted} is not one of ${known}. For a key of that name, write [${quoted}].`);
  }
  return (envelope) => ({ values: [read(envelope) ?? null].flat(), isText: true });
}
