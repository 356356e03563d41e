import { embeddedJson } from "../../json/embedded.ts";
import { canonicalNumber, ExactNumber, readNumber } from "../../json/exact-number.ts";
import { isContainer, type JsonObject, type JsonScalar, type JsonValue } from "../../json/value.ts";
import type { Patterns } from "../../path/patterns.ts";

export type Leaves = number[];

/** 32-bit summaries of values. They only propose pairs, so a collision can never hide a change. */
export interface Fingerprints {
  /** The same for equal values. */
  whole(value: JsonValue): number;
  /** An item's content: one number for each scalar in it together with its path, sorted. Indexes are left out. */
  leaves(value: JsonValue, ignored: Patterns): Leaves | undefined;
}

/** Anything deeper counts as one leaf, so that nested arrays do not read the same scalar at every level. */
const LEAF_DEPTH = 8;
const ITEM = 0x5bd1e995;

export function createFingerprints(): Fingerprints {
  const known = new Map<object, number>();

  function whole(value: JsonValue): number {
    if (!isContainer(value)) return typeof value === "string" ? hashText(value) : ~hashText(scalarText(value));
    const hash = known.get(value) ?? (Array.isArray(value) ? hashArray(value) : hashObject(value));
    known.set(value, hash);
    return hash;
  }

  const hashArray = (items: JsonValue[]) => items.reduce<number>((hash, item) => mix(hash, whole(item)), ITEM);

  function hashObject(object: JsonObject): number {
    let sum = 1;
    for (const key of Object.keys(object)) sum = (sum + mix(hashText(key), whole(object[key] as JsonValue))) | 0;
    return sum;
  }

  function leaves(item: JsonValue, ignored: Patterns): Leaves | undefined {
    const content = opened(item);
    if (!isContainer(content)) return undefined;
    const found: number[] = [];
    function visit(held: JsonValue, path: number, depth: number, here: Patterns): void {
      if (here.matches) return;
      const value = opened(held);
      const children = isContainer(value) && depth < LEAF_DEPTH ? Object.keys(value) : [];
      if (children.length === 0) found.push(mix(path, whole(value)));
      else if (Array.isArray(value))
        for (const child of value) visit(child, mix(path, ITEM), depth + 1, here.enter(-1));
      else {
        for (const key of children) {
          visit((value as JsonObject)[key] as JsonValue, mix(path, hashText(key)), depth + 1, here.enter(key));
        }
      }
    }
    visit(content, 0, 0, ignored);
    return found.sort((a, b) => a - b);
  }

  return { whole, leaves };
}

const opened = (value: JsonValue) => embeddedJson(value, 0) ?? value;

/** One text for each value, however a number was spelled. */
export function scalarText(value: JsonScalar): string {
  if (!(value instanceof ExactNumber)) return String(value);
  const number = readNumber(value.text, false);
  return typeof number === "number" ? String(number) : canonicalNumber(number);
}

function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash | 0;
}

function mix(a: number, b: number): number {
  const hash = Math.imul((Math.imul(a, 0x9e3779b1) + b) ^ (b >>> 15), 0x85ebca6b);
  return Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35) ^ (hash >>> 16);
}
