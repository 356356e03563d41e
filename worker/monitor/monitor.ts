import { RpcTarget } from "cloudflare:workers";
import type { DeliveryCounts } from "../../core/wire/destination.ts";
import type { Message } from "../../core/wire/message.ts";
import type { Env } from "../env.ts";

export interface MonitorHost {
  env: Env;
  storage: DurableObjectStorage;
  tellOwners(message: Message): void;
  deliveryCounts(): DeliveryCounts;
}

export interface Watched {
  id: string;
  /** Its name, or else its URL's host. */
  label: string;
}

export class Monitor extends RpcTarget {
  constructor(_host: MonitorHost) {
    super();
  }

  attempted(_destination: Watched, _attempt: { ok: boolean; durationMs: number }, _now: number): void {}

  /** `reason` is a sentence. */
  deliveryDied(_destination: Watched, _requestSeq: number, _reason: string, _now: number): void {}

  breakerOpened(_destination: Watched, _now: number): void {}

  breakerClosed(_destination: Watched, _now: number): void {}

  destinationDeleted(_id: string, _now: number): void {}

  refused(_status: 413 | 429, _count: number): void {}

  /** Does what is due, without waiting on a channel, and sets the alarm for the rest. */
  async resume(_now: number): Promise<void> {}

  /** Null if nothing is planned. */
  dueAt(): number | null {
    return null;
  }
}
