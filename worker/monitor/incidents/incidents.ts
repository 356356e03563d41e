import type { Incident, IncidentsQuery } from "../../../core/wire/incident.ts";
import type { Tables } from "../tables.ts";
import { age, dueAt, newIncident, note, type Occurrence, occur, resolve, type Tracked } from "./incident.ts";

/** Open ones are kept whatever their age. */
const KEPT_INCIDENTS = 200;

export interface IncidentPage {
  items: Incident[];
  next?: number;
  total: number;
}

/** At most one incident is open for each destination and kind. */
export class Incidents {
  readonly #tables: Tables;
  readonly #tell: (incident: Incident) => void;

  constructor(tables: Tables, tell: (incident: Incident) => void) {
    this.#tables = tables;
    this.#tell = tell;
  }

  /** True if it opened an incident. */
  record(destinationId: string, label: string, occurrence: Occurrence, now: number): boolean {
    const open = this.#openOf(destinationId).find(({ incident }) => incident.kind === occurrence.kind);
    const tracked = open ?? newIncident(this.#nextSeq(), destinationId, label, occurrence.kind, now);
    const isHeld = this.#tables.run("SELECT 1 FROM open_breakers WHERE destination_id = ?", destinationId).length > 0;
    this.#save(tracked, occur(tracked, occurrence, isHeld, now), now);
    if (open) return false;
    const lastOld = tracked.incident.seq - KEPT_INCIDENTS;
    this.#tables.run("DELETE FROM incidents WHERE seq <= ? AND +status = 'resolved'", lastOld);
    return true;
  }

  /** None of the destination's incidents counts as quiet until `release`. */
  hold(destinationId: string): void {
    this.#tables.insert("INSERT OR IGNORE INTO open_breakers VALUES (?)", destinationId);
    for (const tracked of this.#openOf(destinationId)) this.#write({ ...tracked, quietSince: null });
  }

  release(destinationId: string, now: number): void {
    if (!this.#forgetBreaker(destinationId)) return;
    for (const tracked of this.#openOf(destinationId)) {
      note(tracked, "recovered", "The breaker closed.", now);
      this.#save({ ...tracked, quietSince: now, escalateAt: null }, true, now);
    }
  }

  hasOpenBreaker(): boolean {
    return this.#tables.run("SELECT 1 FROM open_breakers LIMIT 1").length > 0;
  }

  destinationDeleted(destinationId: string, now: number): void {
    this.#forgetBreaker(destinationId);
    for (const tracked of this.#openOf(destinationId)) this.#resolve(tracked, "The destination was deleted.", now);
  }

  resolveByHand(id: string, now: number): Incident | undefined {
    const [tracked] = this.#tables.records<Tracked>("SELECT record FROM incidents WHERE id = ?", id);
    if (tracked?.incident.status === "open") this.#resolve(tracked, "It was resolved by hand.", now);
    return tracked?.incident;
  }

  page({ limit, before = Number.MAX_SAFE_INTEGER, status }: IncidentsQuery): IncidentPage {
    const matching = "FROM incidents WHERE status = coalesce(?, status)";
    const query = `SELECT record ${matching} AND seq < ? ORDER BY seq DESC LIMIT ?`;
    const found = this.#tables.records<Tracked>(query, status ?? null, before, limit + 1);
    const items = found.slice(0, limit).map(({ incident }) => incident);
    const total = this.#tables.number(`SELECT count(*) AS n ${matching}`, status ?? null) ?? 0;
    return { items, next: found.length > limit ? items.at(-1)?.seq : undefined, total };
  }

  /** Newest first. */
  openTitles(): string[] {
    const query = "SELECT record FROM incidents WHERE status = 'open' ORDER BY +seq DESC";
    return this.#tables.records<Tracked>(query).map(({ incident }) => incident.title);
  }

  resume(now: number): void {
    const query = "SELECT record FROM incidents WHERE status = 'open' AND due_at <= ?";
    for (const tracked of this.#tables.records<Tracked>(query, now)) {
      age(tracked, now);
      this.#save(tracked, true, now);
    }
  }

  dueAt(): number | null {
    return this.#tables.number("SELECT min(due_at) AS n FROM incidents WHERE status = 'open'");
  }

  #nextSeq(): number {
    return (this.#tables.number("SELECT max(seq) AS n FROM incidents") ?? 0) + 1;
  }

  #openOf(destinationId: string): Tracked[] {
    const query = "SELECT record FROM incidents WHERE status = 'open' AND destination_id = ?";
    return this.#tables.records(query, destinationId);
  }

  #forgetBreaker(destinationId: string): boolean {
    return this.#tables.run("DELETE FROM open_breakers WHERE destination_id = ? RETURNING 1", destinationId).length > 0;
  }

  #resolve(tracked: Tracked, reason: string, now: number): void {
    resolve(tracked, reason, now);
    this.#save(tracked, true, now);
  }

  #save(tracked: Tracked, isToldNow: boolean, now: number): void {
    this.#write({ ...tracked, isUntold: !isToldNow, toldAt: isToldNow ? now : tracked.toldAt });
    if (isToldNow) this.#tell(tracked.incident);
  }

  #write(tracked: Tracked): void {
    const { seq, id, status, destination_id } = tracked.incident;
    const values = [seq, id, status, destination_id, dueAt(tracked), JSON.stringify(tracked)];
    this.#tables.insert("INSERT OR REPLACE INTO incidents VALUES (?, ?, ?, ?, ?, ?)", ...values);
  }
}
