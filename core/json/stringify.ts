import { ExactNumber } from "./exact-number.ts";
import { childrenOf, isContainer } from "./value.ts";

/** `JSON.stringify` that writes an `ExactNumber` as its digits on every runtime, and keeps the sender's key order. */
export function stringifyJson(value: unknown): string {
  if (value instanceof ExactNumber) return value.text;
  if (!isContainer(value)) return JSON.stringify(value ?? null);
  if (Array.isArray(value)) return `[${value.map(stringifyJson).join(",")}]`;
  const fields = childrenOf(value).filter(([, child]) => child !== undefined);
  return `{${fields.map(([key, child]) => `${JSON.stringify(key)}:${stringifyJson(child)}`).join(",")}}`;
}
