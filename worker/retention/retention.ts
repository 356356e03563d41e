import type { Message } from "../../core/wire/message.ts";
import type { RequestRow } from "../db/schema.ts";
import type { Outbox } from "../delivery/outbox.ts";
import type { Env } from "../env.ts";
import type { Removed } from "../requests/store.ts";

export interface RetentionHost {
  env: Env;
  storage: DurableObjectStorage;
  outbox: Outbox;
  learnThrough(endpointId: string, seq: number): Promise<void>;
  /** Drops what the hub holds for requests that have left D1. */
  forget(removed: Removed[]): Promise<void>;
  announce(message: Message, throughSeq: number): Promise<void>;
}

export class Retention {
  readonly host: RetentionHost;

  constructor(host: RetentionHost) {
    this.host = host;
  }

  async requestStored(_row: RequestRow): Promise<void> {}

  /** For the sweep, and after a change of settings. */
  async enforce(_endpointId: string): Promise<void> {}

  /** For the alarm. */
  async resume(_now: number): Promise<void> {}

  dueAt(): number | null {
    return null;
  }
}
