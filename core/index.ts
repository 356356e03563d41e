export { type DiffEntry, type DiffOptions, type DiffReport, diff, diffReport } from "./diff/entries.ts";
export { type PatchOperation, toJsonPatch } from "./diff/json-patch.ts";
export { ExactNumber } from "./json/exact-number.ts";
export { JsonError } from "./json/json-error.ts";
export { findDuplicateKeys, parseJson } from "./json/parse.ts";
export { stringifyJson } from "./json/stringify.ts";
export type { JsonObject, JsonValue } from "./json/value.ts";
export { PathError } from "./path/parse-path.ts";
