import { MatcherInput, RE2JS } from "re2js";
import { COST, grouped, type Meter } from "./meter.ts";
import { TransformError } from "./transform-error.ts";

const MAX_PATTERN_LENGTH = 500;
/** Of all an expression's patterns together, in the engine's instructions. `a{100}` has about a hundred. */
const MAX_PROGRAM_SIZE = 5000;
/** RE2 refuses nested counts that multiply to more. */
const MAX_REPEATS = 1000;
const MAX_UNROLLED_LENGTH = 100_000;

export type Pattern = Pick<RegExp, "source" | "flags">;

function tooLarge(): TransformError {
  return new TransformError(
    `The regular expressions are too large. One may have ${MAX_PATTERN_LENGTH} characters, and all together ${grouped(MAX_PROGRAM_SIZE)} with their counts written out.`,
  );
}

/** Gives a function that compiles one expression's patterns, for an engine that never goes back over the text. */
export function patternCompiler(): (pattern: Pattern) => RE2JS {
  let room = MAX_PROGRAM_SIZE;
  return ({ source, flags }) => {
    // Compiling writes each count out, so what that could come to is judged first.
    const counts = source.match(/\d+(?=,?\})/g) ?? [];
    const repeats = counts.reduce((product, count) => product * Math.max(Number(count), 1), 1);
    if (source.length > MAX_PATTERN_LENGTH) throw tooLarge();
    if (source.length * Math.min(repeats, MAX_REPEATS) > MAX_UNROLLED_LENGTH) throw tooLarge();
    const program = compile(source, flags);
    room -= program.programSize();
    if (room < 0) throw tooLarge();
    return program;
  };
}

function compile(source: string, flags: string): RE2JS {
  const options = (flags.includes("i") ? RE2JS.CASE_INSENSITIVE : 0) | (flags.includes("m") ? RE2JS.MULTILINE : 0);
  try {
    return RE2JS.compile(RE2JS.translateRegExp(source), options);
  } catch (error) {
    const reason = (error as Error).message.replace("error parsing regexp: ", "");
    throw new TransformError(
      `/${source}/ cannot be used: ${reason}. Lookarounds and backreferences are not supported.`,
    );
  }
}

/** One search is linear, but a search for every match can read the text once for each. So the reading is what is paid for. */
function metered(meter: Meter, text: string, program: RE2JS): string {
  const perCharacter = program.programSize() * (1 + program.groupCount() * COST.item) * COST.character;
  const reader: Pick<string, "charCodeAt" | "indexOf"> = {
    charCodeAt(at) {
      meter.spend(perCharacter);
      return text.charCodeAt(at);
    },
    indexOf(needle, from) {
      const at = text.indexOf(needle, from);
      meter.spend(COST.item + ((at < 0 ? text.length : at) - Number(from)) * needle.length * COST.comparison);
      return at;
    },
  };
  return Object.assign(Object(text), reader);
}

/** As much of `RegExp` as JSONata's option `RegexEngine` needs. */
export function regexEngine(meter: Meter): RegExpConstructor {
  class Engine {
    lastIndex = 0;
    readonly #program: RE2JS;

    constructor(program: RE2JS) {
      this.#program = program;
    }

    exec(text: unknown): ((string | undefined)[] & { index: number }) | null {
      if (typeof text !== "string") throw new TransformError("A regular expression works only on a string.");
      const program = this.#program;
      meter.spend(3 + program.groupCount() + program.programSize() * COST.item);
      const matcher = program.matcher(MatcherInput.utf16(metered(meter, text, program)));
      if (!matcher.find(this.lastIndex)) return null;
      this.lastIndex = matcher.end();
      const groups = Array.from({ length: program.groupCount() + 1 }, (_, group) => matcher.group(group) ?? undefined);
      return Object.assign(groups, { index: matcher.start() });
    }
  }
  return Engine as unknown as RegExpConstructor;
}
