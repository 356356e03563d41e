import { type Channel, MAX_CHANNELS, type NoticeResult } from "../../../core/wire/alert.ts";
import type { Refused } from "../../http/refused.ts";
import { refuse } from "../../http/refused.ts";
import type { Tables } from "../tables.ts";
import type { StoredChannel } from "./send.ts";

export class Channels {
  readonly #tables: Tables;

  constructor(tables: Tables) {
    this.#tables = tables;
  }

  list(): Channel[] {
    const stored = this.#tables.records<StoredChannel>("SELECT record FROM channels ORDER BY seq");
    return stored.map(({ channel }) => channel);
  }

  find(id: string): StoredChannel | undefined {
    return this.#tables.records<StoredChannel>("SELECT record FROM channels WHERE id = ?", id)[0];
  }

  /** A second call with the same id adds nothing. */
  add(stored: StoredChannel): Channel | Refused {
    const { channel } = stored;
    if (this.list().filter(({ id }) => id !== channel.id).length >= MAX_CHANNELS) {
      return refuse(409, "too_many_channels", `An endpoint may have ${MAX_CHANNELS} channels. Delete one first.`);
    }
    const query = "INSERT OR IGNORE INTO channels (id, record) VALUES (?, ?)";
    this.#tables.insert(query, channel.id, JSON.stringify(stored));
    return channel;
  }

  remove(id: string): boolean {
    return this.#tables.run("DELETE FROM channels WHERE id = ? RETURNING 1", id).length > 0;
  }

  recordResult(id: string, result: NoticeResult): void {
    const query = "UPDATE channels SET record = json_set(record, '$.channel.last_result', json(?)) WHERE id = ?";
    this.#tables.run(query, JSON.stringify(result), id);
  }
}
