import type { Page } from "../../core/client/call.ts";
import { usageOf } from "../rig/probed.ts";
import { printJudged, printRow } from "../rig/table.ts";
import { timed } from "../rig/timing.ts";
import type { Target } from "../rig/traffic.ts";
import type { Running } from "../rig/workers.ts";

const MAX_FIRST_RESULT_MS = 1000;

type Step = (before?: number) => Promise<Pick<Page<unknown>, "items" | "next">>;

/** Follows each search as the dashboard does, until it has a result. */
export async function measureSearch(server: Running, { id, client }: Target): Promise<void> {
  const filter = (value: object): Step => {
    return (before) => client.listSummaries({ filter: JSON.stringify(value), before });
  };
  const searches: Record<string, Step> = {
    "Text in every request": (before) => client.listSummaries({ q: "github.com", before }),
    "Text in one of 1,000": (before) => client.listSummaries({ q: "777,", before }),
    "Text in the oldest alone": (before) => client.listSummaries({ q: "oldest", before }),
    "A filter that all pass": filter({ n: { $gt: 0 } }),
    "A filter that only the oldest passes": filter({ n: { $lte: 0 } }),
    "A field's history": (before) => client.history("n", { before }),
    Shapes: async () => ({ items: await client.shapes() }),
  };

  printRow("Search in 100,000", "steps", "queries", "slowest ms", "ms in all", "target");
  for (const [name, step] of Object.entries(searches)) {
    const times: number[] = [];
    const { d1Calls } = await usageOf(server, id, 1, async () => {
      let page: Awaited<ReturnType<Step>> | undefined;
      do times.push(await timed(async () => (page = await step(page?.next))));
      while (page?.items.length === 0 && page.next !== undefined);
    });
    const total = times.reduce((sum, time) => sum + time);
    printJudged(name, [times.length, d1Calls / times.length, Math.max(...times), total], "≤", MAX_FIRST_RESULT_MS);
  }
}
