import { setTimeout as sleep } from "node:timers/promises";
import type { Connection } from "../../core/client/call.ts";
import { type EndpointClient, endpointClient } from "../../core/client/client.ts";
import { type FollowOptions, follow, followable, isPassing, type Step } from "../../core/client/follow.ts";
import { backOffMs, HEARTBEAT_MS, type StreamStatus } from "../../core/client/live-stream.ts";
import type { Endpoint } from "../../core/wire/endpoint.ts";
import { locateEndpoint } from "../endpoint.ts";
import { setUpNetwork } from "../network.ts";
import { warn } from "../terminal.ts";
import type { FollowingOptions } from "./options.ts";

/** An endpoint that has been reached, and is followed until Ctrl-C. */
export interface Following {
  server: string;
  endpoint: Endpoint;
  client: EndpointClient;
  signal: AbortSignal;
  /** Repeats a call to the server for as long as its failure may pass. */
  persist<T>(call: () => Promise<T>): Promise<T>;
  /** Gaps and lost connections are reported on the way. */
  steps(after: number, view?: FollowOptions["view"]): AsyncIterable<Step>;
}

const seconds = (ms: number) => `${Math.round(ms / 1000)} s`;

/** Runs `work`, and ends quietly on Ctrl-C or SIGTERM. */
export async function whileFollowing(
  name: string,
  options: FollowingOptions,
  work: (following: Following) => Promise<void>,
): Promise<void> {
  const { filter, respond, heartbeat: heartbeatMs = HEARTBEAT_MS } = options;
  const stop = new AbortController();
  const { signal } = stop;
  for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => stop.abort());
  const { slug, ...access } = locateEndpoint(name, options);
  const connection: Connection = { ...access, signal };
  const client = endpointClient(connection, slug);
  setUpNetwork(2 * heartbeatMs);

  async function persist<T>(call: () => Promise<T>): Promise<T> {
    for (let failures = 0; ; failures++) {
      try {
        return await call();
      } catch (error) {
        if (signal.aborted || !isPassing(error)) throw error;
        const delayMs = backOffMs(failures, Math.random());
        warn(`${(error as Error).message} Trying again in ${seconds(delayMs)}.`);
        await sleep(delayMs, undefined, { signal });
      }
    }
  }

  let wasLost = false;
  function onStatus(status: StreamStatus): void {
    if (signal.aborted) return;
    if (status.state === "waiting")
      warn(`No connection to ${connection.server}. Reconnecting in ${seconds(status.delayMs)}.`);
    if (status.state === "open" && wasLost) warn("Reconnected.");
    if (status.state === "open" && respond) warn("Senders now get the app's replies.");
    wasLost = status.state === "waiting";
  }

  async function* steps(after: number, view?: FollowOptions["view"]): AsyncIterable<Step> {
    for await (const step of follow(connection, slug, { after, view, filter, heartbeatMs, respond, onStatus })) {
      if (step.type === "gap") warn(describeGap(step.from, step.through));
      yield step;
    }
  }

  try {
    await work({
      server: connection.server,
      endpoint: followable(await persist(client.get)),
      client,
      signal,
      persist,
      steps,
    });
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}

export function describeGap(from: number, through: number): string {
  return `Gap: ${from === through ? `#${from} is` : `#${from} to #${through} are`} no longer stored.`;
}

/** The `seq` to start after, if `--from` was given. */
export function afterFrom({ from }: FollowingOptions): number | undefined {
  return from === undefined ? undefined : Math.max(from - 1, 0);
}
