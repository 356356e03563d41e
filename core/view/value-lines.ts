import { stringifyJson } from "../json/stringify.ts";
import { childrenOf, isContainer, type JsonValue } from "../json/value.ts";
import type { Step } from "../path/format-path.ts";
import type { Line } from "./row-writer.ts";

/** What stands before a value on its line: its key, or nothing for an item or the root. */
export function labelOf(step: Step | undefined): string {
  return typeof step === "string" ? `${JSON.stringify(step)}: ` : "";
}

/** A value as indented lines, between a label and a comma or nothing. Stops at `maxLines`. */
export function valueLines(value: JsonValue, label: string, comma: string, depth: number, maxLines: number): Line[] {
  const lines: Line[] = [];
  function write(value: JsonValue, label: string, comma: string, depth: number): void {
    if (lines.length >= maxLines) return;
    const children = isContainer(value) ? childrenOf(value) : [];
    if (children.length === 0) {
      lines.push({ depth, text: label + stringifyJson(value), comma });
      return;
    }
    const [open, close] = Array.isArray(value) ? "[]" : "{}";
    lines.push({ depth, text: label + open });
    children.forEach(([step, child], at) => {
      write(child, labelOf(step), at < children.length - 1 ? "," : "", depth + 1);
    });
    lines.push({ depth, text: close as string, comma });
  }
  write(value, label, comma, depth);
  return lines.slice(0, maxLines);
}
