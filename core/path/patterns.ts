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
type Rest = { id: number; segment: Segment; next: Rest } | null;

/** Throws `PathError`. */
export function compilePatterns(patterns: readonly string[]): Patterns {
  let id = 0;
  const chain = (text: string) =>
    parsePattern(text).reduceRight<Rest>((next, segment) => ({ id: id++, segment, next }), null);
  return stateOf(patterns.map(chain), new Map());
}

const isAnyDepth = (segment: Segment) => typeof segment === "object" && "any" in segment && segment.any === "depth";

/** States are shared through `known`, and remember no key but those that patterns name: a document can have a million. */
function stateOf(start: Rest[], known: Map<string, Patterns>): Patterns {
  if (start.length === 0) return NO_PATTERNS;
  const rests = new Set(start);
  for (const rest of rests) if (rest && isAnyDepth(rest.segment)) rests.add(rest.next);
  const name = Array.from(rests, (rest) => rest?.id ?? -1)
    .sort()
    .join();
  const open = [...rests].filter((rest) => rest !== null);
  const named = new Set(open.map(({ segment }) => segment));
  const globs = [...named].flatMap((segment) =>
    typeof segment === "object" && "glob" in segment ? [segment.glob] : [],
  );
  const entered = new Map<Step, Patterns>();

  function kindOf(step: Step): Step {
    if (typeof step === "number") return named.has(step) ? step : -1;
    return named.has(step) ? `=${step}` : globs.map((glob) => Number(matchesGlob(glob, step))).join("");
  }

  function enter(step: Step): Patterns {
    const kind = kindOf(step);
    const state =
      entered.get(kind) ??
      stateOf(
        open.flatMap((rest) => advance(rest, step)),
        known,
      );
    entered.set(kind, state);
    return state;
  }

  if (!known.has(name)) known.set(name, { matches: rests.has(null), enter });
  return known.get(name) as Patterns;
}

function advance(rest: NonNullable<Rest>, step: Step): Rest[] {
  const { segment, next } = rest;
  if (isAnyDepth(segment)) return [rest];
  if (typeof segment !== "object") return segment === step ? [next] : [];
  const fits = typeof step === "number" ? "any" in segment : "glob" in segment && matchesGlob(segment.glob, step);
  return fits ? [next] : [];
}
