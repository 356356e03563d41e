import { findText } from "./find-text.ts";
import { appendStep, type Step } from "./format-path.ts";

/** A step, or what stands for several. A `glob` holds the text between the stars of a key such as `*_at`. */
export type Segment = Step | { any: "index" | "depth" } | { glob: string[] };

export class PathError extends Error {
  override readonly name = "PathError";
}

const SEGMENT = /\[(\*|\d{1,15}|"(?:[^"\\]|\\.)*")\]|(\.?)([^.[\]"]+)/y;

/** Reads a path that may hold wildcards. Throws `PathError`. */
export function parsePattern(text: string): Segment[] {
  const segments: Segment[] = [];
  for (let at = 0; at < text.length; at = SEGMENT.lastIndex) {
    SEGMENT.lastIndex = at;
    const [, bracketed, dot, bare] = SEGMENT.exec(text) ?? [];
    const segment = bracketed
      ? readBracketed(bracketed)
      : dot === (at === 0 ? "" : ".")
        ? readBare(bare as string)
        : undefined;
    if (segment === undefined) {
      throw new PathError(`The path cannot be read at character ${at + 1}. Paths look like data.items[0]["a.b"].`);
    }
    segments.push(segment);
  }
  return segments;
}

function readBracketed(text: string): Segment | undefined {
  if (text === "*") return { any: "index" };
  if (!text.startsWith('"')) return Number(text);
  try {
    return JSON.parse(text) as string;
  } catch {
    return undefined;
  }
}

function readBare(text: string): Segment {
  if (text === "**") return { any: "depth" };
  return text.includes("*") ? { glob: text.split("*") } : text;
}

/** The path with `[*]` for each index, which names the same field in every item. */
export function anyIndex(path: string): string {
  return (parsePattern(path) as Step[]).reduce<string>(
    (pattern, step) => (typeof step === "number" ? `${pattern}[*]` : appendStep(pattern, step)),
    "",
  );
}

/** Whether the text is the pieces in order, with anything between them. It never backtracks. */
export function matchesGlob(pieces: string[], text: string): boolean {
  const [first, last] = [pieces[0] as string, pieces.at(-1) as string];
  let at = first.length;
  for (const piece of pieces.slice(1, -1)) {
    const found = findText(text, piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return text.startsWith(first) && text.endsWith(last) && at <= text.length - last.length;
}
