import type { Usage } from "../rig/probed.ts";
import { printRow } from "../rig/table.ts";

/** Cloudflare's prices past what the paid plan includes, in dollars a million, in December 2026. */
const METERS: Record<string, { of(usage: Usage): number; price: number }> = {
  "Worker requests": { of: () => 1, price: 0.3 },
  "D1 calls": { of: (usage) => usage.d1Calls, price: 0 },
  "D1 rows read": { of: (usage) => usage.rowsRead, price: 0.001 },
  "D1 rows written": { of: (usage) => usage.rowsWritten, price: 1 },
  "Calls to the hub": { of: (usage) => usage.hubCalls, price: 0.15 },
  "Rows written in the hub": { of: (usage) => usage.hubRowsWritten, price: 1 },
};

export function printCost(perHook: Usage): void {
  printRow("Hooks one at a time, with their removal at the cap", "each", "$ a million");
  const meters = Object.entries(METERS);
  for (const [name, { of, price }] of meters) printRow(name, of(perHook), of(perHook) * price);
  const total = meters.reduce((sum, [, { of, price }]) => sum + of(perHook) * price, 0);
  printRow("All of these", "", total);
}
