import type { Alert } from "../../../core/wire/alert.ts";
import { iso, MINUTE_MS } from "../../time.ts";
import type { News } from "../channels/notice.ts";
import { type Facts, MEASURES } from "./measures.ts";

export interface Rule {
  alert: Alert;
  /** The channels that have heard of the present firing. They alone hear that it resolved. */
  told: string[];
  baseline?: number;
}

interface Evaluation {
  rule: Rule;
  /** With the channels that are to hear it. */
  news?: [News, string[]];
}

function isCoolingDown({ notified_at, cooldown_minutes }: Alert, now: number): boolean {
  // Evaluations are due on the minute and run a little after, so whole minutes are compared.
  const minuteOf = (time: number) => Math.floor(time / MINUTE_MS);
  return notified_at !== null && minuteOf(now) - minuteOf(Date.parse(notified_at)) < cooldown_minutes;
}

/** A rule that fires tells its channels whenever its cooldown allows. */
export function evaluate(rule: Rule, facts: Facts, channelIds: string[], now: number): Evaluation {
  const { told, baseline } = rule;
  const { type, window_minutes, state, threshold } = rule.alert;
  const reading = MEASURES[type].read(facts, { minutes: window_minutes, isFiring: state === "firing", baseline, now });
  const { value, sentence } = reading;
  const read = { ...rule.alert, value, evaluated_at: iso(now) };
  if (reading.isUndecided) return { rule: { ...rule, alert: read } };

  if (value === null || value < threshold) {
    const alert: Alert = { ...read, state: "ok" };
    const news: News = { type: "alert.resolved", alert, sentence, reminder: false };
    return { rule: { alert, told: [] }, news: told.length > 0 ? [news, told] : undefined };
  }

  const firing: Rule = { alert: { ...read, state: "firing" }, told, baseline: reading.baseline };
  if (channelIds.length === 0 || isCoolingDown(read, now)) return { rule: firing };
  const alert = { ...firing.alert, notified_at: iso(now) };
  return {
    rule: { ...firing, alert, told: [...new Set([...told, ...channelIds])] },
    news: [{ type: "alert.fired", alert, sentence, reminder: told.length > 0 }, channelIds],
  };
}
