import { type Alert, type AlertChanges, MAX_ALERTS, type NewAlert } from "../../../core/wire/alert.ts";
import { ALERT_TYPES, DEFAULT_COOLDOWN_MINUTES } from "../../../core/wire/alert-types.ts";
import type { Refused } from "../../http/refused.ts";
import { refuse } from "../../http/refused.ts";
import { floorTo, iso, MINUTE_MS } from "../../time.ts";
import type { News } from "../channels/notice.ts";
import { notFound } from "../not-found.ts";
import type { Tables } from "../tables.ts";
import { evaluate, type Rule } from "./evaluate.ts";
import { type Facts, thresholdProblem } from "./measures.ts";

const PERIOD_MINUTES = 5;

interface RulesHost {
  facts: Facts;
  channelIds(): string[];
  notify(news: News, channelIds: string[], now: number): void;
  tell(alert: Alert): void;
}

const nextAfter = (now: number) => floorTo(now, MINUTE_MS) + PERIOD_MINUTES * MINUTE_MS;
const invalid = (setting: string, problem: string) =>
  refuse(400, "invalid_settings", `The setting ${setting} is not valid: ${problem}.`);

/** An endpoint's alert rules. The enabled ones are evaluated together, and each also when it is made or changed. */
export class Rules {
  readonly #tables: Tables;
  readonly #host: RulesHost;

  constructor(tables: Tables, host: RulesHost) {
    this.#tables = tables;
    this.#host = host;
  }

  list(): Alert[] {
    return this.#all().map(({ alert }) => alert);
  }

  /** A second call with the same id adds nothing. */
  add(id: string, { type, ...settings }: NewAlert, now: number): Alert | Refused {
    const alerts = this.list();
    const added = alerts.find((alert) => alert.id === id);
    if (added) return added;
    if (alerts.length >= MAX_ALERTS) {
      return refuse(409, "too_many_alerts", `An endpoint may have ${MAX_ALERTS} alert rules. Delete one first.`);
    }
    const { threshold, window_minutes = PERIOD_MINUTES } = ALERT_TYPES[type];
    const defaults = { name: null, threshold, window_minutes, cooldown_minutes: DEFAULT_COOLDOWN_MINUTES };
    const unread = { state: "ok", value: null, evaluated_at: null, notified_at: null } as const;
    const alert = { id, type, created_at: iso(now), ...defaults, channel_ids: null, enabled: true, ...unread };
    return this.#apply({ alert, told: [] }, settings, now);
  }

  change(id: string, changes: AlertChanges, now: number): Alert | Refused {
    const [rule] = this.#tables.records<Rule>("SELECT record FROM alert_rules WHERE id = ?", id);
    return rule ? this.#apply(rule, changes, now) : notFound("alert");
  }

  remove(id: string): boolean {
    return this.#tables.run("DELETE FROM alert_rules WHERE id = ? RETURNING 1", id).length > 0;
  }

  channelDeleted(channelId: string): void {
    const others = (ids: string[]) => ids.filter((id) => id !== channelId);
    for (const { alert, told, baseline } of this.#all()) {
      const channel_ids = alert.channel_ids && others(alert.channel_ids);
      const record = JSON.stringify({ alert: { ...alert, channel_ids }, told: others(told), baseline } satisfies Rule);
      this.#tables.run("UPDATE alert_rules SET record = ? WHERE id = ?", record, alert.id);
    }
  }

  incidentOpened(now: number): void {
    const rules = this.#all().filter(({ alert }) => alert.enabled && alert.type === "incident_opened");
    for (const rule of rules) this.#evaluate(rule, this.dueAt() as number, now, true);
  }

  isDue(now: number): boolean {
    return (this.dueAt() ?? Number.POSITIVE_INFINITY) <= now;
  }

  resume(now: number): void {
    if (!this.isDue(now)) return;
    for (const rule of this.#all()) if (rule.alert.enabled) this.#evaluate(rule, nextAfter(now), now);
  }

  dueAt(): number | null {
    return this.#tables.number("SELECT min(due_at) AS n FROM alert_rules");
  }

  #all(): Rule[] {
    return this.#tables.records("SELECT record FROM alert_rules ORDER BY seq");
  }

  #apply(rule: Rule, changes: AlertChanges, now: number): Alert | Refused {
    const alert = { ...rule.alert, ...changes };
    const problem = thresholdProblem(alert.type, alert.threshold);
    if (problem) return invalid("threshold", problem);
    alert.channel_ids &&= [...new Set(alert.channel_ids.map((id) => id.toLowerCase()))];
    const known = this.#host.channelIds();
    const unknown = alert.channel_ids?.find((id) => !known.includes(id));
    if (unknown) return invalid("channel_ids", `this endpoint has no channel ${unknown}`);
    if (alert.enabled) return this.#evaluate({ ...rule, alert }, this.dueAt() ?? nextAfter(now), now);
    return this.#save({ alert: { ...alert, state: "ok", value: null }, told: [] }, null, rule.alert);
  }

  /** `isFresh` says that there is something new to tell, so that a notice is no mere reminder. */
  #evaluate(before: Rule, dueAt: number, now: number, isFresh = false): Alert {
    const channelIds = before.alert.channel_ids ?? this.#host.channelIds();
    const { rule, news } = evaluate(before, this.#host.facts, channelIds, now);
    if (news) this.#host.notify({ ...news[0], reminder: news[0].reminder && !isFresh }, news[1], now);
    return this.#save(rule, dueAt, before.alert);
  }

  #save(rule: Rule, dueAt: number | null, before: Alert): Alert {
    const { alert } = rule;
    const query = `INSERT INTO alert_rules (id, due_at, record) VALUES (?1, ?2, ?3)
      ON CONFLICT (id) DO UPDATE SET due_at = ?2, record = ?3`;
    this.#tables.insert(query, alert.id, dueAt, JSON.stringify(rule));
    if (alert.state !== before.state || alert.notified_at !== before.notified_at) this.#host.tell(alert);
    return alert;
  }
}
