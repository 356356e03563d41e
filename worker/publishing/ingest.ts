import type { RequestRow } from "../db/schema.ts";
import type { Env } from "../env.ts";

export class Ingest {
  constructor(_env: Env, _stored: (row: RequestRow) => Promise<void>) {}

  async receive(_socket: WebSocket, _message: string | ArrayBuffer): Promise<void> {}
}
