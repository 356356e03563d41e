import type { DiffEntry } from "../../core/diff/entries.ts";
import { embeddedJson } from "../../core/json/embedded.ts";
import { stringifyJson } from "../../core/json/stringify.ts";
import { childrenOf, isObject, type JsonObject, type JsonValue, setKey } from "../../core/json/value.ts";
import { parsePattern } from "../../core/path/parse-path.ts";
import { MASK } from "../../core/view/envelope.ts";

/** Narrower than the rule for headers: in a body, `code`, `key` and `session` are ordinary fields. */
const SECRET_FIELD = /secret|passw(or)?d|token|credential|authori[sz]ation$|cookie|jwt|(api|access|private)[-_.]?key/i;

const isSecret = (step: unknown) => typeof step === "string" && SECRET_FIELD.test(step);

/** Masks every string at or below a field that is named like a credential, also in JSON that a string holds. */
export function maskFields(value: JsonValue, isHidden = false, depth = 0): JsonValue {
  if (typeof value === "string") {
    if (isHidden) return MASK;
    const inner = SECRET_FIELD.test(value) && embeddedJson(value, depth);
    return inner ? stringifyJson(maskFields(inner, false, depth + 1)) : value;
  }
  if (Array.isArray(value)) return value.map((item) => maskFields(item, isHidden, depth + 1));
  if (!isObject(value)) return value;
  const masked: JsonObject = {};
  for (const [key, child] of childrenOf(value)) {
    setKey(masked, String(key), maskFields(child, isHidden || isSecret(key), depth + 1));
  }
  return masked;
}

/** A changed credential still shows as a change. */
export function maskEntry(entry: DiffEntry): DiffEntry {
  const isHidden = parsePattern(entry.path).some(isSecret);
  const mask = (value: JsonValue | undefined) => (value === undefined ? value : maskFields(value, isHidden));
  return { ...entry, oldValue: mask(entry.oldValue), newValue: mask(entry.newValue) };
}
