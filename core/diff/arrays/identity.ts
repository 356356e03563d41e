import { isNumber } from "../../json/exact-number.ts";
import { isObject, type JsonValue } from "../../json/value.ts";
import type { Pair } from "../common-subsequence.ts";
import { isItem, ownRank, type Role, roleOf, sampleFields } from "./fields.ts";
import { scalarText } from "./fingerprints.ts";

/**
 * A field that may tell items apart. An `own` id settles the matter by its name. One that is `named` like an id, or
 * that is only `distinct` in the data, has to give a better pairing than likeness does, unless it `settles`.
 */
export interface Identity {
  role: Role;
  standing: "own" | "named" | "distinct";
  pairs: Pair[];
  settles?: boolean;
}

/** Two whole arrays, of which the first `head` and the last `tail` items are equal and need no pairing. */
interface Arrays {
  before: JsonValue[];
  after: JsonValue[];
  head: number;
  tail: number;
}

type Id = string | number;

const MAX_KEY_DEPTH = 3;
const MAX_FIELDS_TRIED = 24;
/** Smaller numbers, and decimals such as "5.00", are counts, prices and positions, which coincide all the time. */
const DISTINCT_NUMBER = 100_000;
const DECIMAL = /^-?\d+\.\d{1,4}$/;

/** The one field that settles the matter, or else every field that could serve. Pairs count from `head`. */
export function findIdentities(arrays: Arrays): Identity[] {
  const middle = arrays.before.slice(arrays.head, arrays.before.length - arrays.tail);
  const ownFields = sampleFields(middle, isItem).filter((path) => ownRank(path) >= 0);
  let own: Pair[] | undefined;
  for (const path of ownFields.sort((a, b) => ownRank(a) - ownRank(b))) {
    own = pairBy(path, arrays, "own") ?? own;
    if (own?.length) break;
  }
  if (own) return [{ role: "id", standing: "own", pairs: own, settles: true }];

  const fields = sampleFields(middle, (path) => path.length < MAX_KEY_DEPTH).map((path) => ({
    path,
    role: roleOf(path),
  }));
  const named = fields.filter(({ role }) => role !== "other" && role !== "measure");
  const tried = [...named, ...fields.filter(({ role }) => role === "other")].slice(0, MAX_FIELDS_TRIED);
  const found = tried.flatMap(({ path, role }): Identity[] => {
    const standing = role === "other" ? "distinct" : "named";
    const pairs = pairBy(path, arrays, standing);
    return pairs ? [{ role, standing, pairs }] : [];
  });
  const settling = settlingOne(found, arrays);
  return settling ? [{ ...settling, settles: true }] : found;
}

/** An id such as `product_id` that leaves every item where it was, or a name that pairs as many as any id does. */
function settlingOne(found: Identity[], { before, head, tail }: Arrays): Identity | undefined {
  const ids = found.filter(({ role }) => role === "id");
  const staysPut = ({ pairs }: Identity) =>
    pairs.length === before.length - head - tail && pairs.every(([from, to]) => from === to);
  const [label] = found.filter(({ role }) => role === "label").sort((a, b) => b.pairs.length - a.pairs.length);
  const needed = Math.max(1, ...ids.map(({ pairs }) => pairs.length));
  return label && label.pairs.length >= needed ? label : ids.find(staysPut);
}

/** Undefined if the field does not tell the items apart. */
function pairBy(path: string[], arrays: Arrays, standing: Identity["standing"]): Pair[] | undefined {
  const { before, after, head, tail } = arrays;
  const oldPlaces = placesBy(path, before, standing);
  const newPlaces = oldPlaces && placesBy(path, after, standing);
  if (!oldPlaces || !newPlaces) return undefined;
  const pairs: Pair[] = [];
  newPlaces.forEach((to, id) => {
    const from = oldPlaces.get(id) ?? -1;
    if (from >= head && to >= head && from < before.length - tail) pairs.push([from - head, to - head]);
  });
  const carriedOver = pairs.length + head + tail;
  return standing === "distinct" && carriedOver * 2 < Math.min(before.length, after.length) ? undefined : pairs;
}

/** An own id may be missing or repeated in up to half of the objects. A repeated one has the place -1. */
function placesBy(path: string[], items: JsonValue[], standing: Identity["standing"]): Map<Id, number> | undefined {
  const places = new Map<Id, number>();
  let objects = 0;
  for (let at = 0; at < items.length; at++) {
    const item = items[at];
    if (!isObject(item)) continue;
    objects++;
    const id = idOf(item, path);
    const known = places.size;
    if (id !== undefined && !(standing === "distinct" && isQuantity(id)) && places.set(id, at).size === known) {
      places.set(id, -1);
    }
    if (standing !== "own" && places.size < objects) return undefined;
  }
  return places.size * 2 >= objects ? places : undefined;
}

const isQuantity = (id: Id) => (typeof id === "number" ? Math.abs(id) < DISTINCT_NUMBER : DECIMAL.test(id));

/** 7, 7.0 and "7" are one id. */
function idOf(item: JsonValue, path: string[]): Id | undefined {
  let value: JsonValue | undefined = item;
  for (const key of path) value = isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
  if (typeof value === "number") return value;
  const text = isNumber(value) ? scalarText(value) : value;
  if (typeof text !== "string" || text === "") return undefined;
  const number = Number(text);
  return !Number.isNaN(number) && String(number) === text ? number : text;
}
