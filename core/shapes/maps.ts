import type { JsonObject } from "../json/value.ts";
import type { Field } from "./model.ts";

const MAX_NAME_LENGTH = 100;
const MAX_NAMES = 250;
const MIN_RARE_NAMES = 30;

const ID_LIKE = [
  // Numbers, dates, versions and addresses.
  /^\d[\d.:_TZ+-]*$/,
  // UUIDs and hashes.
  /^(?=.*\d)[\da-f-]{12,}$/i,
  // ord_1042 and SKU-100, but not address_1 or sha_256.
  /\d{4}|^[A-Z]+[-_]\d+$/,
  // cus_NffrFeUfNV2Hib and U024BE7LH.
  /^[a-z]+_(?=.*[A-Z].*[A-Z])(?=.*\d|.*[A-Z]{2})[A-Za-z\d]{12,}$|(?:\d+[A-Za-z]+){2}\d|^(?=.*\d.*\d)[A-Z\d]{8,}$/,
  // E-mail addresses, URLs and file paths.
  /.@.+\.|\//,
];

/** Whether a key is data, as in a map of orders by id, rather than the name of a field. */
export function isIdLike(key: string): boolean {
  return key.length > MAX_NAME_LENGTH || ID_LIKE.some((pattern) => pattern.test(key));
}

/** A map keyed by words gives itself away by having very many keys, or many and none that is usual. */
export function looksLikeMap(field: Field, objects: JsonObject[]): boolean {
  const known = field.keys;
  if (known.size >= MIN_RARE_NAMES && [...known.values()].every(({ count }) => count * 2 < field.objects)) return true;
  const added = new Set<string>();
  for (const object of objects) {
    for (const key of Object.keys(object)) {
      if (!known.has(key) && !isIdLike(key) && known.size + added.add(key).size > MAX_NAMES) return true;
    }
  }
  return false;
}
