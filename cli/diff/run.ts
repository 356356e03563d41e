import { type BodyDiff, diffBodies, patchOf, remarksOn } from "../../core/diff/bodies.ts";
import { type DiffOptions, reportOf } from "../../core/diff/entries.ts";
import { countsText, entryText, summaryOf } from "../../core/view/diff-text.ts";
import { Failure } from "../failure.ts";
import { printJsonArray } from "../json-output.ts";
import type { ConnectionOptions } from "../options.ts";
import { type Line, print, warn } from "../terminal.ts";
import { readOperand } from "./operand.ts";

export interface DiffCommandOptions extends DiffOptions, ConnectionOptions {
  format: "text" | "json" | "patch";
}

const COLOURS = { changed: "yellow", added: "green", removed: "red", moved: "cyan" } as const;

export function diffLines(bodies: BodyDiff, report = reportOf(bodies.delta, bodies.ignored)): Line[] {
  return [
    ...report.entries.map((entry) => ({ text: entryText(entry, bodies.by), colour: COLOURS[entry.type] })),
    ...remarksOn(bodies).map((text) => ({ text })),
    { text: summaryOf(report), colour: "dim" },
  ];
}

/** Resolves to whether the two differ. */
export async function run(before: string, after: string, options: DiffCommandOptions): Promise<boolean> {
  if (before === "-" && after === "-") throw new Failure("Standard input can be only one of the two sides.");
  const bodies = await diffBodies(await readOperand(before, options), await readOperand(after, options), options);
  const report = reportOf(bodies.delta, bodies.ignored);
  const remarks = remarksOn(bodies);
  const differs = report.entries.length > 0 || bodies.kinds[0] !== bodies.kinds[1];

  if (options.format === "text") {
    await print(diffLines(bodies, report));
    return differs;
  }

  const items = options.format === "json" ? report.entries : patchOf(bodies, options);
  await printJsonArray([items]);
  if (options.format === "patch" && bodies.kinds.some((kind) => kind !== "json")) {
    remarks.push("The patch is between the values that were compared, since not both bodies are JSON.");
  }
  if (report.ignored.length > 0) remarks.push(countsText({ ignored: report.ignored.length }));
  for (const remark of remarks) warn(remark);
  return differs || items.length > 0;
}
