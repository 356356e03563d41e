import type { RequestRow } from "../db/schema.ts";
import type { Env } from "../env.ts";
import type { Monitor } from "../monitor/monitor.ts";

export interface RelayHost {
  env: Env;
  storage: DurableObjectStorage;
  monitor: Monitor;
  sockets(): WebSocket[];
}

export class Relay {
  readonly host: RelayHost;

  constructor(host: RelayHost) {
    this.host = host;
  }

  async pass(_row: RequestRow): Promise<unknown> {
    return null;
  }

  /** A message from a socket that was opened with `keep`. */
  confirm(_socket: WebSocket, _message: string | ArrayBuffer): void {}

  socketClosed(_socket: WebSocket): void {}
}
