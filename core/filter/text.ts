import { findText } from "../path/find-text.ts";

/** For comparing without regard to case. A dotted capital I and a final sigma would otherwise not match themselves. */
export function fold(text: string): string {
  return text.replaceAll("İ", "i").toLowerCase().replaceAll("ς", "σ");
}

export function contains(text: string, needle: string): boolean {
  return findText(text, needle) >= 0;
}
