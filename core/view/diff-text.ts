import type { Content } from "../body/document.ts";
import { type BodyDiff, diffBodies, patchOf } from "../diff/bodies.ts";
import { type DiffEntry, type DiffOptions, type DiffReport, reportOf } from "../diff/entries.ts";
import { escapeCharacters } from "../json/escape.ts";
import { stringifyJson } from "../json/stringify.ts";
import { valueText } from "./value-text.ts";

const SIGNS: Record<DiffEntry["type"], string> = { changed: "~", added: "+", removed: "-", moved: ">" };

/** A path as people read it: the root has a name, and lines of text count from 1. */
export function pathLabel(path: string, by: BodyDiff["by"]): string {
  if (path === "") return "(whole body)";
  return by === "lines"
    ? path.replace(/^\[(\d+)\](\.?)/, (_, index, dot) => `line ${Number(index) + 1}${dot && ": "}`)
    : path;
}

/** `2 changed · 1 added`, or nothing if all are 0. */
export function countsText(counts: Record<string, number>): string {
  const given = Object.entries(counts).filter(([, count]) => count > 0);
  return given.map(([name, count]) => `${count.toLocaleString("en")} ${name}`).join(" · ");
}

export function summaryOf({ entries, ignored }: DiffReport): string {
  const counts = { changed: 0, added: 0, removed: 0, moved: 0 };
  for (const { type } of entries) counts[type]++;
  return [countsText(counts) || "No changes", countsText({ ignored: ignored.length })].filter(Boolean).join(" · ");
}

/** As a space and a no-break space do, or an accent and its combining form. */
const lookAlike = (texts: string[]) => new Set(texts.map((text) => text.normalize("NFKC"))).size === 1;

export function entryText({ type, path, from, oldValue, newValue }: DiffEntry, by: BodyDiff["by"]): string {
  let values = [oldValue, newValue].filter((value) => value !== undefined).map(stringifyJson);
  if (type === "changed" && lookAlike(values)) values = values.map((text) => escapeCharacters(text, /[^ -~]/g));
  return `${SIGNS[type]} ${pathLabel(path, by)}: ${type === "moved" ? `moved from ${pathLabel(from as string, by)}` : values.join(" → ")}`;
}

/** A diff for the clipboard: one line for each change and a summary, or a JSON Patch. */
export async function writeDiff(
  a: Content,
  b: Content,
  format: "text" | "patch",
  options: DiffOptions,
): Promise<string> {
  const bodies = await diffBodies(a, b, options);
  if (format === "patch") return valueText(patchOf(bodies, options));
  const report = reportOf(bodies.delta, bodies.ignored);
  return [...report.entries.map((entry) => entryText(entry, bodies.by)), summaryOf(report)].join("\n");
}
