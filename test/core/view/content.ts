import { compareBodies } from "../../../core/view/comparison.ts";
import { fromPages } from "../../../core/view/paged.ts";

export function content(body, contentType = "application/json") {
  if (body instanceof Uint8Array) return { bytes: body, contentType };
  return { bytes: new TextEncoder().encode(typeof body === "string" ? body : JSON.stringify(body)), contentType };
}

export const all = (rows) => Array.from({ length: rows.length }, (_, index) => rows.at(index));
export const unpaged = (paged) => all(fromPages(paged));

/** Marked text with its marks in guillemets. */
export function bracketed({ text, marks }) {
  return marks.reduceRight(
    (rest, [from, to]) => `${rest.slice(0, from)}«${rest.slice(from, to)}»${rest.slice(to)}`,
    text,
  );
}

/** The two columns as `type: left | right` lines. */
export async function columns(a, b, contentType, options) {
  const { rows } = await compareBodies(content(a, contentType), content(b, contentType), options);
  const cell = (side) => (side ? "  ".repeat(side.depth) + bracketed(side) + (side.note ? `(${side.note})` : "") : "");
  return unpaged(rows).map(({ type, before, after }) => `${type}: ${cell(before)} | ${cell(after)}`.trimEnd());
}
