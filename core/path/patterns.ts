import type { Step } from "./format-path.ts";
import { matchesGlob, parsePattern, type Segment } from "./parse-path.ts";

/** A set of patterns, as far as a walk down a document has got with them. */
export interface Patterns {
  /** One of them names this very place. */
  readonly matches: boolean;
  enter(step: Step): Patterns;
}

export const NO_PATTERNS: Patterns = { matches: false, enter: () => NO_PATTERNS };

/** What is left of one pattern. Null is its end. */
type Rest = { segment: Segment; next: Rest } | null;

/** Throws `PathError`. */
export function compilePatterns(patterns: readonly string[]): Patterns {
  const chain = (text: string) => parsePattern(text).reduceRight<Rest>((next, segment) => ({ segment, next }), null);
  return stateOf(patterns.map(chain));
}

const isAnyDepth = (segment: Segment) => typeof segment === "object" && "any" in segment && segment.any === "depth";

function stateOf(start: Rest[]): Patterns {
  if (start.length === 0) return NO_PATTERNS;
  const rests = new Set(start);
  for (const rest of rests) if (rest && isAnyDepth(rest.segment)) rests.add(rest.next);
  const open = [...rests].filter((rest) => rest !== null);
  const entered = new Map<Step, Patterns>();
  return {
    matches: rests.has(null),
    enter(step) {
      // Every index that no pattern names leads to the same state.
      const key = typeof step === "number" && !open.some(({ segment }) => segment === step) ? -1 : step;
      const state = entered.get(key) ?? stateOf(open.flatMap((rest) => advance(rest, step)));
      entered.set(key, state);
      return state;
    },
  };
}

function advance(rest: NonNullable<Rest>, step: Step): Rest[] {
  const { segment, next } = rest;
  if (isAnyDepth(segment)) return [rest];
  if (typeof segment !== "object") return segment === step ? [next] : [];
  const fits = typeof step === "number" ? "any" in segment : "glob" in segment && matchesGlob(segment.glob, step);
  return fits ? [next] : [];
}
