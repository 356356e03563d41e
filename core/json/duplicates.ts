import { appendStep } from "../path/format-path.ts";
import { childrenOf, isContainer, type JsonObject, type JsonValue } from "./value.ts";

const repeatedKeys = new WeakMap<object, Set<string>>();

export function rememberDuplicate(object: JsonObject, key: string): void {
  repeatedKeys.set(object, (repeatedKeys.get(object) ?? new Set<string>()).add(key));
}

/** The paths of the keys that were written more than once, in a document that was parsed `verbatim`. */
export function duplicatePaths(document: JsonValue): string[] {
  const paths: string[] = [];
  function visit(container: JsonObject | JsonValue[], path: string): void {
    for (const key of repeatedKeys.get(container) ?? []) paths.push(appendStep(path, key));
    for (const [step, child] of childrenOf(container)) if (isContainer(child)) visit(child, appendStep(path, step));
  }
  if (isContainer(document)) visit(document, "");
  return paths;
}
