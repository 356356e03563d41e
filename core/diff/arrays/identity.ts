import { isNumber } from "../../json/exact-number.ts";
import { isObject, type JsonValue } from "../../json/value.ts";
import type { Pair } from "../common-subsequence.ts";
import { scalarText } from "./fingerprints.ts";

/**
 * A field that may tell items apart. An `own` id settles the matter by its name. One that is `named` like an id, or
 * that is only `distinct` in the data, has to give a better pairing than likeness does.
 */
export interface Identity {
  standing: "own" | "named" | "distinct";
  pairs: Pair[];
}

/** Two whole arrays, of which the first `head` and the last `tail` items are equal and need no pairing. */
export interface Arrays {
  before: JsonValue[];
  after: JsonValue[];
  head: number;
  tail: number;
}

/** In order of preference. */
const OWN_NAMES = ["id", "uuid", "guid", "sku", "sid", "sha", "key"];
const ID_LIKE =
  /[_-](id|uuid|key|code|number|no|ref)$|[a-z](Id|ID|Key|Code|Number|Ref)$|^(name|login|username|email|slug|handle|code|ref|number|url|path|filename|field)$/;
const ITEMS_SAMPLED = 4;
const MAX_KEY_DEPTH = 3;
const MAX_FIELDS_TRIED = 24;
/** Smaller numbers are counts, prices and positions, which coincide all the time. */
const DISTINCT_NUMBER = 100_000;

/** The item's own id alone if it has one, and otherwise every field that could serve. Pairs count from `head`. */
export function findIdentities(arrays: Arrays): Identity[] {
  const fields = sampleFields(arrays);
  const own = fields.filter((path) => path.length === 1 && ownRank(path) >= 0).sort((a, b) => ownRank(a) - ownRank(b));
  let unmatched: Identity | undefined;
  for (const path of own) {
    const pairs = pairBy(path, arrays, "own");
    if (pairs?.length) return [{ standing: "own", pairs }];
    if (pairs) unmatched = { standing: "own", pairs };
  }
  if (unmatched) return [unmatched];

  const isNamed = (path: string[]) => ownRank(path) >= 0 || ID_LIKE.test(bareName(path));
  const others = [...fields.filter(isNamed), ...fields.filter((path) => !isNamed(path))];
  return others.slice(0, MAX_FIELDS_TRIED).flatMap((path) => {
    const standing = isNamed(path) ? "named" : "distinct";
    const pairs = pairBy(path, arrays, standing);
    return pairs ? [{ standing, pairs }] : [];
  });
}

/** Without the marks of `_id`, `$id` and XML's `@id`. */
const bareName = (path: string[]) => (path.at(-1) as string).replace(/^[_$@]/, "");
const ownRank = (path: string[]) => OWN_NAMES.indexOf(bareName(path).toLowerCase());

function sampleFields({ before, head, tail }: Arrays): string[][] {
  const fields = new Map<string, string[]>();
  function visit(value: JsonValue, path: string[]): void {
    if (typeof value === "string" || isNumber(value)) fields.set(JSON.stringify(path), path);
    if (!isObject(value) || path.length === MAX_KEY_DEPTH) return;
    for (const key of Object.keys(value)) visit(value[key] as JsonValue, [...path, key]);
  }
  const objects = before.slice(head, before.length - tail).filter(isObject);
  for (const item of objects.slice(0, ITEMS_SAMPLED)) visit(item, []);
  return [...fields.values()].sort((a, b) => a.length - b.length);
}

/** Undefined if the field does not tell the items apart. */
function pairBy(path: string[], arrays: Arrays, standing: Identity["standing"]): Pair[] | undefined {
  const { before, after, head, tail } = arrays;
  const oldPlaces = placesBy(path, before, standing);
  const newPlaces = oldPlaces && placesBy(path, after, standing);
  if (!oldPlaces || !newPlaces) return undefined;
  const pairs: Pair[] = [];
  for (const [id, to] of newPlaces) {
    const from = oldPlaces.get(id) ?? -1;
    if (from >= head && to >= head && from < before.length - tail) pairs.push([from - head, to - head]);
  }
  const carriedOver = pairs.length + head + tail;
  return standing === "distinct" && carriedOver * 2 < Math.min(before.length, after.length) ? undefined : pairs;
}

/** An own id may be missing or repeated in up to half of the objects. A repeated one has the place -1. */
function placesBy(path: string[], items: JsonValue[], standing: Identity["standing"]): Map<string, number> | undefined {
  const places = new Map<string, number>();
  let objects = 0;
  for (const [at, item] of items.entries()) {
    if (!isObject(item)) continue;
    objects++;
    const id = idOf(item, path, standing);
    if (id !== undefined) places.set(id, places.has(id) ? -1 : at);
    if (standing !== "own" && places.size < objects) return undefined;
  }
  return places.size * 2 >= objects ? places : undefined;
}

function idOf(item: JsonValue, path: string[], standing: Identity["standing"]): string | undefined {
  let value: JsonValue | undefined = item;
  for (const key of path) value = isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
  if (typeof value === "string") return value || undefined;
  if (!isNumber(value)) return undefined;
  return standing === "distinct" && Math.abs(Number(String(value))) < DISTINCT_NUMBER ? undefined : scalarText(value);
}
