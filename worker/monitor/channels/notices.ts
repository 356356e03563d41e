import type { Sending } from "../../email/exchange.ts";
import { iso, MINUTE_MS } from "../../time.ts";
import type { Tables } from "../tables.ts";
import type { Dated, News } from "./notice.ts";

/** Each is far longer than an attempt may take, so a notice is never under way twice. */
const RETRY_DELAYS_MINUTES = [1, 5, 30];
/** The alarm shares its subrequests and its six connections with the hub's other jobs. */
const NOTICES_PER_TURN = 3;
const MAX_WAITING_PER_CHANNEL = 50;

/** A channel gets its notices in order, or one that is retried could follow the news that it has resolved. */
const FIRST_IN_LINE = "FROM notices WHERE seq IN (SELECT min(seq) FROM notices GROUP BY channel_id)";

export interface Claimed {
  seq: number;
  channelId: string;
  /** Counting from 1. */
  attempt: number;
  dated: Dated;
}

/** Notices that are yet to get through. */
export class Notices {
  readonly #tables: Tables;

  constructor(tables: Tables) {
    this.#tables = tables;
  }

  add(news: News, channelIds: string[], now: number): void {
    for (const channelId of channelIds) {
      const record = JSON.stringify({ ...news, id: crypto.randomUUID(), created_at: iso(now) } satisfies Dated);
      this.#tables.insert("INSERT INTO notices (channel_id, due_at, record) VALUES (?, ?, ?)", channelId, now, record);
      const oldest = "SELECT seq FROM notices WHERE channel_id = ? ORDER BY seq DESC LIMIT -1 OFFSET ?";
      this.#tables.run(`DELETE FROM notices WHERE seq IN (${oldest})`, channelId, MAX_WAITING_PER_CHANNEL);
    }
  }

  /** Plans each one's retry before it is sent, so that a crash on the way loses nothing. */
  claim(now: number): Claimed[] {
    type Row = { seq: number; channel_id: string; attempts: number; record: string };
    const query = `SELECT * ${FIRST_IN_LINE} AND due_at <= ? ORDER BY due_at, seq LIMIT ?`;
    return this.#tables.run<Row>(query, now, NOTICES_PER_TURN).map(({ seq, channel_id, attempts, record }) => {
      const retryAt = now + (RETRY_DELAYS_MINUTES[attempts] ?? 1) * MINUTE_MS;
      this.#tables.run("UPDATE notices SET attempts = attempts + 1, due_at = ? WHERE seq = ?", retryAt, seq);
      return { seq, channelId: channel_id, attempt: attempts + 1, dated: JSON.parse(record) };
    });
  }

  /** True if the notice stays, to be tried again. */
  settle({ seq, attempt }: Claimed, { retryable }: Sending): boolean {
    if (retryable && attempt <= RETRY_DELAYS_MINUTES.length) return true;
    this.#tables.run("DELETE FROM notices WHERE seq = ?", seq);
    return false;
  }

  channelDeleted(channelId: string): void {
    this.#tables.run("DELETE FROM notices WHERE channel_id = ?", channelId);
  }

  isDue(now: number): boolean {
    return (this.dueAt() ?? Number.POSITIVE_INFINITY) <= now;
  }

  dueAt(): number | null {
    return this.#tables.number(`SELECT min(due_at) AS n ${FIRST_IN_LINE}`);
  }
}
