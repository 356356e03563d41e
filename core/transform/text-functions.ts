import { isObject } from "../json/value.ts";
import type { BuiltIn, Call, Callback } from "./built-in.ts";
import { COST, limitText } from "./meter.ts";
import { withDoubles } from "./number-functions.ts";
import { TransformError } from "./transform-error.ts";
import { textOf, unwrapped } from "./values.ts";

/** Of a picture such as `#,##0.00`, and of the text that one is to read. */
const MAX_PICTURE_LENGTH = 100;
const MAX_SYMBOL_LENGTH = 20;

/** At worst, a search compares the whole needle at each place. */
function searching({ meter, original }: Call, text: string, needle: unknown): unknown {
  if (typeof needle === "string") meter.spend(text.length * needle.length * COST.comparison);
  return original();
}

function withPicture(call: Call, ...args: unknown[]): unknown {
  for (const text of args.filter((arg) => typeof arg === "string")) {
    if (text.length > MAX_PICTURE_LENGTH) {
      throw new TransformError(`${call.name} takes texts and pictures of at most ${MAX_PICTURE_LENGTH} characters.`);
    }
    call.meter.spend(text.length);
  }
  call.meter.spend(10);
  return withDoubles(call, ...args);
}

function replace(call: Call, text: string, pattern: string | Callback, replacement: unknown, limit?: number): unknown {
  const { meter, original } = call;
  if (typeof replacement !== "string") {
    if (typeof pattern !== "string") return original();
    throw new TransformError("$replace takes a function as the replacement only with a regular expression.");
  }
  // Each `$` can stand for a group, which joins the result as a piece of its own.
  const perMatch = replacement.split("$").length + replacement.length * COST.character;
  if (typeof pattern !== "function") {
    const matches = searching({ ...call, original: () => text.split(pattern).length }, text, pattern) as number;
    meter.spend(Math.min(matches, Math.abs(limit ?? matches)) * perMatch);
    return original();
  }
  const paid = (match: unknown): unknown => {
    if (!isObject(match)) return match;
    meter.spend(perMatch);
    return { ...match, next: async () => paid(await (match.next as unknown as Callback)()) };
  };
  return original(text, async () => paid(await pattern(text)), replacement, limit);
}

/** JSONata's own rely on Node's Buffer, and would drop the high bits of a character past U+00FF. */
function base64(convert: (text: string) => string, expected: string): BuiltIn {
  return ({ name }, text: string) => {
    try {
      return convert(text);
    } catch {
      throw new TransformError(`${name} takes only ${expected}.`);
    }
  };
}

export const TEXT_FUNCTIONS: Record<string, BuiltIn> = {
  string: ({ meter }, value: unknown, isIndented?: boolean) => textOf(meter, unwrapped(value), isIndented),
  pad({ meter, original }, _: string, width: number = 0, padding: string = " ") {
    const length = Math.abs(width) * Math.max(padding.length, 1);
    limitText(length);
    meter.spend(length * COST.character);
    return original();
  },
  join({ original }, texts: string[], separator: string = "") {
    limitText(texts.reduce((length, text) => length + text.length + separator.length, -separator.length));
    return original();
  },
  replace,
  contains: searching,
  split: searching,
  substringBefore: searching,
  substringAfter: searching,
  formatNumber(call, value: number, picture: string, symbols: object = {}) {
    // An empty symbol would send JSONata into an endless loop.
    const isFit = (symbol: unknown) => typeof symbol === "string" && symbol && symbol.length <= MAX_SYMBOL_LENGTH;
    if (Object.values(symbols).every(isFit)) return withPicture(call, value, picture);
    throw new TransformError(`Each option of $formatNumber is a string of 1 to ${MAX_SYMBOL_LENGTH} characters.`);
  },
  formatInteger: withPicture,
  parseInteger: withPicture,
  fromMillis: withPicture,
  toMillis: withPicture,
  now: withPicture,
  base64encode: base64((text) => btoa(text), "characters up to U+00FF"),
  base64decode: base64((text) => atob(text), "Base64"),
};
