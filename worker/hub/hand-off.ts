import type { RequestRow } from "../db/schema.ts";

/** Whether requests that were handed off are the very next after a cursor, so that nothing need be read from D1. */
export function comeNext(handed: RequestRow[], cursor: number): boolean {
  return handed.length > 0 && handed.every(({ seq }, at) => seq === cursor + 1 + at);
}
