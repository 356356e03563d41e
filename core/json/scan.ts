import { rememberDuplicate } from "./duplicates.ts";
import { readNumber } from "./exact-number.ts";
import { JsonError } from "./json-error.ts";
import { type JsonObject, type JsonValue, rememberOrder, setKey } from "./value.ts";

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;
const LITERALS = [true, false, null];
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const SPACE = 0x20;

export interface ScanOptions {
  /** Keep each number's spelling (`2.50`) and each object's key order and repeated keys, for display. */
  verbatim: boolean;
  maxDepth: number;
}

/** The exact parser. It is slower than `JSON.parse`, so `parseJson` calls it only when it has to. */
export function scanJson(text: string, { verbatim, maxDepth }: ScanOptions): JsonValue {
  let at = 0;

  function fail(expected: string): never {
    throw new JsonError(at < text.length ? `Expected ${expected}` : "Unexpected end of JSON", text, at);
  }

  function peek(): string | undefined {
    let code = text.charCodeAt(at);
    while (code === SPACE || code === 0x0a || code === 0x0d || code === 0x09) code = text.charCodeAt(++at);
    return text[at];
  }

  function take(token: string): boolean {
    if (peek() !== token) return false;
    at++;
    return true;
  }

  function string(): string {
    const start = at++;
    let escaped = false;
    for (let code = text.charCodeAt(at); code !== QUOTE; code = text.charCodeAt(at)) {
      if (code === BACKSLASH) {
        ESCAPE.lastIndex = at;
        if (!ESCAPE.test(text)) fail("a valid escape");
        at = ESCAPE.lastIndex;
        escaped = true;
      } else if (code >= SPACE) at++;
      else fail("a closing quote, or an escape for this control character");
    }
    at++;
    return escaped ? JSON.parse(text.slice(start, at)) : text.slice(start + 1, at - 1);
  }

  function array(depth: number): JsonValue[] {
    const items: JsonValue[] = [];
    if (take("]")) return items;
    do items.push(value(depth));
    while (take(","));
    if (!take("]")) fail('"," or "]"');
    return items;
  }

  function object(depth: number): JsonObject {
    const fields: JsonObject = {};
    if (take("}")) return fields;
    let order: string[] | undefined;
    do {
      if (peek() !== '"') fail("a key in double quotes");
      const key = string();
      if (!take(":")) fail('":"');
      if (verbatim && !order && /^\d/.test(key)) order = Object.keys(fields);
      if (order && !Object.hasOwn(fields, key)) order.push(key);
      if (verbatim && Object.hasOwn(fields, key)) rememberDuplicate(fields, key);
      setKey(fields, key, value(depth));
    } while (take(","));
    if (!take("}")) fail('"," or "}"');
    if (order) rememberOrder(fields, order);
    return fields;
  }

  function value(depth: number): JsonValue {
    const next = peek();
    if (next === '"') return string();
    if (next === "{" || next === "[") {
      if (depth === maxDepth) throw new JsonError(`Nested more than ${maxDepth} levels deep`, text, at);
      at++;
      return next === "{" ? object(depth + 1) : array(depth + 1);
    }
    NUMBER.lastIndex = at;
    if (NUMBER.test(text)) {
      const digits = text.slice(at, NUMBER.lastIndex);
      at = NUMBER.lastIndex;
      return readNumber(digits, verbatim);
    }
    const literal = LITERALS.find((candidate) => text.startsWith(String(candidate), at));
    if (literal === undefined) fail("a value");
    at += String(literal).length;
    return literal;
  }

  const document = value(0);
  if (peek() !== undefined) fail("nothing after the value");
  return document;
}
