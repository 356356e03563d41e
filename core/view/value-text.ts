import { indentJson } from "../json/indent.ts";
import { stringifyJson } from "../json/stringify.ts";
import type { JsonValue } from "../json/value.ts";

/** A value as it is wanted on a clipboard: a string bare, anything else as indented JSON. */
export function valueText(value: JsonValue): string {
  if (typeof value === "string") return value;
  return indentJson(stringifyJson(value))
    .map(({ depth, text }) => "  ".repeat(depth) + text)
    .join("\n");
}
