/** A JSON number held as its digits, because a double would change its value or its spelling. */
export class ExactNumber {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  toString(): string {
    return this.text;
  }

  /** Bare digits where the runtime has `JSON.rawJSON`; elsewhere a string, which at least rounds nothing. */
  toJSON(): unknown {
    const { rawJSON } = JSON as { rawJSON?: (text: string) => unknown };
    return rawJSON ? rawJSON(this.text) : this.text;
  }
}

export type JsonNumber = number | ExactNumber;

export function isNumber(value: unknown): value is JsonNumber {
  return typeof value === "number" || value instanceof ExactNumber;
}

/** BigInt takes more than linear time. Numbers with a longer exponent are equal only when spelled alike. */
const MAX_EXPONENT_LENGTH = 100;

/** One spelling for each value: `1.50`, `15e-1` and `0.15E1` all give `15e-1`. */
export function canonicalNumber(number: JsonNumber | string): string {
  const [mantissa, exponent = "0"] = String(number).split(/e/i) as [string, string?];
  const negative = mantissa.startsWith("-");
  const [whole, fraction = ""] = mantissa.slice(negative ? 1 : 0).split(".") as [string, string?];
  const digits = whole + fraction;
  let start = 0;
  let end = digits.length;
  while (digits[start] === "0") start++;
  if (start === end) return "0";
  if (exponent.length > MAX_EXPONENT_LENGTH) return String(number);
  while (digits[end - 1] === "0") end--;
  const scale = exponent === "0" ? whole.length - end : BigInt(exponent) + BigInt(whole.length - end);
  return `${negative ? "-" : ""}${digits.slice(start, end)}e${scale}`;
}

export function sameNumber(a: JsonNumber, b: JsonNumber): boolean {
  if (typeof a === "number" && typeof b === "number") return a === b;
  return String(a) === String(b) || canonicalNumber(a) === canonicalNumber(b);
}

/** A plain number when printing it gives back the same value, or with `verbatim` the same text. */
export function readNumber(text: string, verbatim: boolean): JsonNumber {
  const number = Number(text);
  if (String(number) === text) return number;
  const holds = !verbatim && Number.isFinite(number) && canonicalNumber(number) === canonicalNumber(text);
  return holds ? number : new ExactNumber(text);
}
