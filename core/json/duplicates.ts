import { appendStep, type Step } from "../path/format-path.ts";
import { isContainer, type JsonObject, type JsonValue, keysOf } from "./value.ts";

const repeatedKeys = new WeakMap<object, Set<string>>();

export function rememberDuplicate(object: JsonObject, key: string): void {
  repeatedKeys.set(object, (repeatedKeys.get(object) ?? new Set<string>()).add(key));
}

/** The paths of the keys that were written more than once, in a document that was parsed `verbatim`. */
export function duplicatePaths(document: JsonValue): string[] {
  const paths: string[] = [];
  const steps: Step[] = [];
  function visit(value: JsonValue | undefined, step?: Step): void {
    if (!isContainer(value)) return;
    if (step !== undefined) steps.push(step);
    const repeated = repeatedKeys.get(value);
    const path = repeated ? steps.reduce<string>(appendStep, "") : "";
    for (const key of repeated ?? []) paths.push(appendStep(path, key));
    if (Array.isArray(value)) value.forEach(visit);
    else for (const key of keysOf(value)) visit(value[key], key);
    steps.pop();
  }
  visit(document);
  return paths;
}
