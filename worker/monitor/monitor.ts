import { RpcTarget } from "cloudflare:workers";
import type { Alert, AlertChanges, Channel, NewAlert, NoticeResult } from "../../core/wire/alert.ts";
import type { DeliveryCounts } from "../../core/wire/destination.ts";
import type { Incident, IncidentsQuery } from "../../core/wire/incident.ts";
import type { Message } from "../../core/wire/message.ts";
import type { Stats, StatsWindow } from "../../core/wire/stats.ts";
import type { Env } from "../env.ts";
import type { Refused } from "../http/refused.ts";
import { wakeBy } from "../hub/alarm.ts";
import { tellHub } from "../hub/calls.ts";
import { TESTS, takeQuota } from "../limits/quotas.ts";
import { logFailure } from "../log.ts";
import { earliest, floorTo, MINUTE_MS } from "../time.ts";
import { Rules } from "./alerts/rules.ts";
import { attemptNotice } from "./channels/attempt.ts";
import { Channels } from "./channels/channels.ts";
import type { Named } from "./channels/notice.ts";
import { Notices } from "./channels/notices.ts";
import type { StoredChannel } from "./channels/send.ts";
import type { Occurrence } from "./incidents/incident.ts";
import { type IncidentPage, Incidents } from "./incidents/incidents.ts";
import { death, highFailureRate, OPEN_BREAKER, RATE_WINDOW_MINUTES } from "./incidents/occurrences.ts";
import { notFound } from "./not-found.ts";
import { Buckets, type Timed } from "./stats/buckets.ts";
import { latencyOf } from "./stats/latency.ts";
import { report } from "./stats/report.ts";
import { Subject } from "./subject.ts";
import { Tables } from "./tables.ts";

interface MonitorHost {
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

/** The part of a hub that keeps statistics and incidents, evaluates alert rules and sends their notices. */
export class Monitor extends RpcTarget {
  readonly #host: MonitorHost;
  readonly #subject: Subject;
  readonly #buckets: Buckets;
  readonly #incidents: Incidents;
  readonly #channels: Channels;
  readonly #notices: Notices;
  readonly #rules: Rules;

  constructor(host: MonitorHost) {
    super();
    const tables = new Tables(host.storage);
    this.#host = host;
    this.#subject = new Subject(host.env, host.storage);
    this.#buckets = new Buckets(host.storage.kv);
    this.#incidents = new Incidents(tables, (incident) => host.tellOwners({ type: "incident.updated", incident }));
    this.#channels = new Channels(tables);
    this.#notices = new Notices(tables);
    this.#rules = new Rules(tables, {
      facts: {
        buckets: this.#buckets,
        deliveryCounts: () => host.deliveryCounts(),
        hasOpenBreaker: () => this.#incidents.hasOpenBreaker(),
        openIncidentTitles: () => this.#incidents.openTitles(),
      },
      channelIds: () => this.#channels.list().map(({ id }) => id),
      notify: (news, channelIds, now) => this.#notices.add(news, channelIds, now),
      tell: (alert) => host.tellOwners({ type: "alert.updated", alert }),
    });
  }

  /** Entries to be stored in one write with the cursor that passes these requests, so that each counts once. */
  counting(requests: Timed[], now: number): Record<string, unknown> {
    return this.#subject.admit() ? this.#buckets.adding(requests, now) : {};
  }

  refused(status: 413 | 429, count: number): void {
    if (this.#subject.admit())
      this.#buckets.add({ [status === 413 ? "too_large" : "rate_limited"]: count }, Date.now());
  }

  attempted(destination: Watched, { ok, durationMs }: { ok: boolean; durationMs: number }, now: number): void {
    if (!this.#subject.admit()) return;
    const tally = { [ok ? "attempts_succeeded" : "attempts_failed"]: 1, latencies: latencyOf(durationMs) };
    this.#buckets.add(tally, now, destination.id);
    if (ok) return;
    const from = floorTo(now, MINUTE_MS) - RATE_WINDOW_MINUTES * MINUTE_MS;
    const occurrence = highFailureRate(this.#buckets.attemptsOf(destination.id, from));
    if (occurrence) this.#record(destination, occurrence, now);
  }

  /** `reason` is a sentence. */
  deliveryDied(destination: Watched, requestSeq: number, reason: string, now: number): void {
    if (this.#subject.admit()) this.#record(destination, death(requestSeq, reason), now);
  }

  breakerOpened(destination: Watched, now: number): void {
    if (!this.#subject.admit()) return;
    this.#incidents.hold(destination.id);
    this.#record(destination, OPEN_BREAKER, now);
  }

  breakerClosed(destination: Watched, now: number): void {
    this.#incidents.release(destination.id, now);
    void this.#plan();
  }

  destinationDeleted(id: string, now: number): void {
    this.#incidents.destinationDeleted(id, now);
  }

  /** Does what is due, without waiting on a channel, and sets the alarm for the rest. Not to be called in a turn. */
  async resume(now: number): Promise<void> {
    const { env, storage } = this.#host;
    this.#incidents.resume(now);
    if (this.#rules.isDue(now) || this.#notices.isDue(now)) {
      const endpoint = await this.#subject.refresh();
      if (!endpoint) return;
      if (this.#rules.isDue(now)) {
        // Requests whose hand-offs were lost would look like a drop in volume.
        await tellHub(env, endpoint.id, (hub) => hub.learnThrough(endpoint.id, endpoint.last_seq));
        this.#rules.resume(now);
      }
      const post = { env, kv: storage.kv, channels: this.#channels, notices: this.#notices };
      for (const claimed of this.#notices.claim(now)) void this.#plan(attemptNotice(post, claimed, endpoint));
    }
    await this.#plan();
  }

  /** Null if nothing is planned. */
  dueAt(): number | null {
    return earliest([this.#incidents.dueAt(), this.#rules.dueAt(), this.#notices.dueAt()]);
  }

  stats(window: StatsWindow): Stats {
    return { ...report(this.#buckets, window, Date.now()), deliveries: this.#host.deliveryCounts() };
  }

  incidents(query: IncidentsQuery): IncidentPage {
    return this.#incidents.page(query);
  }

  resolveIncident(id: string): Incident | Refused {
    return this.#incidents.resolveByHand(id, Date.now()) ?? notFound("incident");
  }

  alerts(): Alert[] {
    return this.#rules.list();
  }

  addAlert(endpoint: Named, id: string, settings: NewAlert): Promise<Alert | Refused> {
    return this.#adding(endpoint, () => this.#rules.add(id, settings, Date.now()));
  }

  async changeAlert(id: string, changes: AlertChanges): Promise<Alert | Refused> {
    const changed = this.#rules.change(id, changes, Date.now());
    await this.#plan();
    return changed;
  }

  deleteAlert(id: string): Refused | undefined {
    return this.#rules.remove(id) ? undefined : notFound("alert");
  }

  channels(): Channel[] {
    return this.#channels.list();
  }

  addChannel(endpoint: Named, stored: StoredChannel): Promise<Channel | Refused> {
    return this.#adding(endpoint, () => this.#channels.add(stored));
  }

  deleteChannel(id: string): Refused | undefined {
    this.#notices.channelDeleted(id);
    this.#rules.channelDeleted(id);
    return this.#channels.remove(id) ? undefined : notFound("channel");
  }

  /** The Worker sends a test, since its caller waits for the result. */
  beginTest(id: string, isLimited: boolean): { stored: StoredChannel; waitSeconds: number } | Refused {
    const stored = this.#channels.find(id);
    if (!stored) return notFound("channel");
    return { stored, waitSeconds: isLimited ? takeQuota(this.#host.storage.kv, TESTS, Date.now()) : 0 };
  }

  endTest(id: string, result: NoticeResult): void {
    this.#channels.recordResult(id, result);
  }

  #record({ id, label }: Watched, occurrence: Occurrence, now: number): void {
    if (this.#incidents.record(id, label, occurrence, now)) this.#rules.incidentOpened(now);
    void this.#plan();
  }

  /** The endpoint is checked after the write, so that a deletion clears it whichever comes first. */
  async #adding<T>(endpoint: Named, add: () => T): Promise<T> {
    this.#subject.remember(endpoint);
    const added = add();
    await this.#plan(this.#subject.refresh());
    return added;
  }

  /** Sets the alarm, after `work` if there is any. It never rejects, so it need not be awaited. */
  async #plan(work?: Promise<unknown>): Promise<void> {
    try {
      await work;
      const time = this.dueAt();
      // The runtime reads a past time as now, so asking for one again would put off an alarm that is about to run.
      if (time !== null) await wakeBy(this.#host.storage, Math.max(time, Date.now()));
    } catch (error) {
      logFailure("monitor", error);
    }
  }
}
