import { type Content, sizeAndHash, structureOf } from "../body/document.ts";
import { type Body, readBody } from "../body/read-body.ts";
import { duplicatePaths } from "../json/duplicates.ts";
import type { JsonValue } from "../json/value.ts";
import { compilePatterns, type Patterns } from "../path/patterns.ts";
import type { BodyKind } from "../wire/request.ts";
import { compare } from "./compare.ts";
import type { Delta } from "./delta.ts";
import type { DiffOptions } from "./entries.ts";
import { type PatchOperation, toJsonPatch } from "./json-patch.ts";

type Both<T> = [before: T, after: T];

/** Two bodies, read in the one way that suits both, and how they differ. */
export interface BodyDiff {
  kinds: Both<BodyKind>;
  by: "structure" | "lines" | "hash";
  /** Undefined for an empty body. */
  values: Both<JsonValue | undefined>;
  /** The paths of JSON keys that were written more than once. The last value is the one compared. */
  duplicates: Both<string[]>;
  delta: Delta | undefined;
  ignored: Patterns;
}

export async function diffBodies(a: Content, b: Content, { ignore = [], arrays }: DiffOptions = {}): Promise<BodyDiff> {
  const bodies = [a, b].map(({ bytes, contentType }) => readBody(bytes, contentType, { verbatim: true })) as Both<Body>;
  const kinds = bodies.map(({ kind }) => kind) as Both<BodyKind>;
  const duplicates = bodies.map((body) => (body.kind === "json" ? duplicatePaths(body.value) : [])) as Both<string[]>;
  const by = methodFor(kinds);
  const hashed = ({ bytes }: Content) => (bytes.length === 0 ? undefined : sizeAndHash(bytes));
  const read = {
    structure: () => bodies.map(structureOf),
    lines: () => linesOf(bodies),
    hash: () => [a, b].map(hashed),
  };
  const [before, after] = await Promise.all(read[by]());

  const ignored = compilePatterns(ignore);
  const source = by === "lines" ? "lines" : kinds.includes("json") ? "json" : "fields";
  let delta: Delta | undefined;
  if (before === undefined) delta = after === undefined ? undefined : { type: "added", after };
  else delta = after === undefined ? { type: "removed", before } : compare(before, after, { arrays, ignored, source });
  return { kinds, by, values: [before, after], duplicates, delta, ignored };
}

function methodFor(kinds: Both<BodyKind>): BodyDiff["by"] {
  if (kinds.includes("binary")) return "hash";
  if (!kinds.includes("text")) return "structure";
  return kinds.includes("multipart") ? "hash" : "lines";
}

/** Line endings and a final line break are left out where both sides have them alike. */
function linesOf(bodies: Both<Body>): string[][] {
  const texts = bodies.map((body) => ("text" in body ? body.text : ""));
  const ending = texts.some((text) => /(?<!\r)\n/.test(text)) ? "\n" : "\r\n";
  const sides = texts.map((text) => (text === "" ? [] : text.split(ending)));
  const allEnd = sides.every((lines) => !lines.at(-1));
  return allEnd ? sides.map((lines) => lines.slice(0, -1)) : sides;
}

/** The patch between the values as they were compared. An empty body stands as null. */
export function patchOf({ values: [before, after] }: BodyDiff, options?: DiffOptions): PatchOperation[] {
  return toJsonPatch(before ?? null, after ?? null, options);
}

const KIND_NAMES: Record<BodyKind, string> = {
  json: "JSON",
  form: "a form",
  multipart: "multipart",
  xml: "XML",
  text: "text",
  binary: "binary",
  empty: "empty",
};
const METHODS = { structure: "by structure", lines: "line by line", hash: "by size and hash" };
const DUPLICATES_NAMED = 5;

/** What a reader should know beside the entries, as sentences. */
export function remarksOn({ kinds: [was, is], by, duplicates }: BodyDiff): string[] {
  const remarks =
    was === is
      ? []
      : [`The body was ${KIND_NAMES[was]} and is now ${KIND_NAMES[is]}. They are compared ${METHODS[by]}.`];
  duplicates.forEach((paths, side) => {
    if (paths.length === 0) return;
    const more = paths.length > DUPLICATES_NAMED ? ` and ${paths.length - DUPLICATES_NAMED} more` : "";
    const named = paths.slice(0, DUPLICATES_NAMED).join(", ") + more;
    remarks.push(
      `The ${side === 0 ? "old" : "new"} body has duplicate keys: ${named}. The last value of each is compared.`,
    );
  });
  return remarks;
}
