import { measureBurst } from "../dashboard/burst.ts";
import { type Usage, usageOf } from "../rig/probed.ts";
import { printJudged, printRow } from "../rig/table.ts";
import { medians } from "../rig/timing.ts";
import { githubPayload, newEndpoint, openSender, type Target } from "../rig/traffic.ts";
import { type Running, startHookdiff } from "../rig/workers.ts";
import { printCost } from "./cost.ts";
import { measureSearch } from "./search.ts";

const [FEW, MANY] = [100, 100_000];
const PAGE = 25;
const HOOKS_COUNTED = 1000;

interface Stocked {
  server: Running;
  endpoint: Target;
}

/** A database of its own, with one endpoint that real captures have filled to its cap. */
async function stock(count: number, opened: AsyncDisposableStack): Promise<Stocked> {
  const server = opened.use(await startHookdiff({ probed: true }));
  const endpoint = await newEndpoint(server.url, { max_requests: count });
  await using sender = openSender(endpoint.url, 64);
  await sender.send('{"n":0,"age":"oldest"}');
  await sender.sendMany(count - 1);
  return { server, endpoint };
}

async function tasksOf({ endpoint }: Stocked, opened: AsyncDisposableStack) {
  const { client, url } = endpoint;
  const { last_seq, request_count } = await client.get();
  const sender = opened.use(openSender(url));
  return {
    "First page": () => client.listSummaries({ limit: PAGE }),
    "Next page, halfway down": () => client.listSummaries({ limit: PAGE, before: last_seq - (request_count >> 1) }),
    Capture: () => sender.send(githubPayload(0)),
  };
}

function usagePerCall({ server, endpoint }: Stocked, task: () => Promise<unknown>): Promise<Usage> {
  return usageOf(server, endpoint.id, HOOKS_COUNTED, async () => {
    for (let count = 0; count < HOOKS_COUNTED; count++) await task();
  });
}

export async function measureScale(): Promise<void> {
  await using opened = new AsyncDisposableStack();
  const [few, many] = [await stock(FEW, opened), await stock(MANY, opened)];
  await measureSearch(many.server, many.endpoint);

  const [ofFew, ofMany] = [await tasksOf(few, opened), await tasksOf(many, opened)];
  console.log();
  printRow("Requests stored", MANY, FEW, "ratio", "target");
  let capture: Usage | undefined;
  for (const name of Object.keys(ofFew) as (keyof typeof ofFew)[]) {
    const [large, small] = [await usagePerCall(many, ofMany[name]), await usagePerCall(few, ofFew[name])];
    const [slow, fast] = await medians([ofMany[name], ofFew[name]], 301, 20);
    printJudged(`${name}, ms`, [slow, fast, slow / fast], "≤", 1.5);
    const rows = large.rowsRead / small.rowsRead;
    printJudged(`${name}, D1 rows read`, [large.rowsRead, small.rowsRead, rows], "≤", 1);
    capture = large;
  }

  console.log();
  printCost(capture as Usage);
  console.log();
  await measureBurst(many.server, many.endpoint);
}
