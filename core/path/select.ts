import { embeddedJson, MAX_EMBEDDINGS } from "../json/embedded.ts";
import { childrenOf, isContainer, type JsonValue } from "../json/value.ts";
import { appendStep } from "./format-path.ts";
import { NO_PATTERNS, type Patterns } from "./patterns.ts";

export interface Selected {
  path: string;
  value: JsonValue;
}

/** The values that the patterns name, in reading order. As in a diff, a path goes on into JSON held in a string. */
export function select(document: JsonValue, patterns: Patterns): Selected[] {
  const found: Selected[] = [];
  function visit(value: JsonValue, here: Patterns, path: string, depth: number, embeddings: number): void {
    if (here.matches) found.push({ path, value });
    const inner = embeddings < MAX_EMBEDDINGS ? embeddedJson(value, depth) : undefined;
    const container = inner ?? value;
    if (!isContainer(container)) return;
    for (const [step, child] of childrenOf(container)) {
      const next = here.enter(step);
      if (next !== NO_PATTERNS) visit(child, next, appendStep(path, step), depth + 1, embeddings + (inner ? 1 : 0));
    }
  }
  visit(document, patterns, "", 0, 0);
  return found;
}
