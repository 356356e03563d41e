import { isNumber } from "../../json/exact-number.ts";
import { isObject, type JsonValue } from "../../json/value.ts";

const ITEMS_SAMPLED = 4;

/** In order of preference. */
const OWN_NAMES = ["id", "uuid", "guid", "sku", "sid", "sha", "key"];
/** Keys that hold the item itself, where `owner` or `price` would hold something that it refers to. */
const WRAPPERS = ["node", "data", "object", "item", "resource"];
const LABELS = ["name", "login", "username", "email", "slug", "handle", "path", "filename", "field"];
const ID_ENDINGS = ["id", "uuid", "guid", "sku", "sid"];
const REFERENCE_ENDINGS = ["sha", "key", "code", "number", "no", "ref"];
const MEASURES = [
  ...["status", "state", "result", "value", "price", "amount", "total", "subtotal", "balance", "cents"],
  ...["quantity", "count", "size", "score", "position", "index", "rank", "cursor"],
];

/** The paths of the strings and numbers in a few objects from all along the array, the shallowest first. */
export function sampleFields(items: JsonValue[], mayEnter: (path: string[]) => boolean): string[][] {
  const fields = new Map<string, string[]>();
  function visit(value: JsonValue, path: string[]): void {
    if (typeof value === "string" || isNumber(value)) fields.set(path.join("\0"), path);
    if (!isObject(value) || !mayEnter(path)) return;
    for (const key of Object.keys(value)) visit(value[key] as JsonValue, [...path, key]);
  }
  const objects = items.filter(isObject);
  const stride = Math.ceil(objects.length / ITEMS_SAMPLED);
  for (let at = 0; at < objects.length; at += stride) visit(objects[at] as JsonValue, []);
  return [...fields.values()].sort((a, b) => a.length - b.length);
}

/** Without the marks of `_id`, `$id` and XML's `@id`. */
const bareName = (path: string[]) => (path.at(-1) as string).replace(/^[_$@]/, "");

/** Whether the object at this path is the item itself. */
export const isItem = (path: string[]): boolean =>
  path.length === 0 || (path.length === 1 && WRAPPERS.includes(path[0] as string));

/** How much a field is preferred as the item's own id, the best being 0. Negative if it is not one. */
export function ownRank(path: string[]): number {
  const rank = OWN_NAMES.indexOf(bareName(path).toLowerCase());
  return rank < 0 ? rank : rank + (path.length - 1) * OWN_NAMES.length;
}

/**
 * What a field's name suggests. An `id` such as `product_id` may be the item's or another's. A `label` is what people
 * call the item by, and a `reference` is less sure than either. A `measure` says how an item stands, never which it is.
 */
export type Role = "id" | "label" | "reference" | "measure" | "other";

export function roleOf(path: string[]): Role {
  const name = bareName(path).toLowerCase();
  if (LABELS.includes(name)) return path.length === 1 ? "label" : "reference";
  const words = bareName(path).replace(/([a-z])([A-Z])/g, "$1_$2");
  const lastWord = words.slice(Math.max(words.lastIndexOf("_"), words.lastIndexOf("-")) + 1).toLowerCase();
  if (ID_ENDINGS.includes(lastWord)) return "id";
  if (REFERENCE_ENDINGS.includes(lastWord) || name === "url") return "reference";
  return MEASURES.includes(lastWord) ? "measure" : "other";
}
