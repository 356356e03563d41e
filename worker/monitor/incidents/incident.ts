import type { Incident } from "../../../core/wire/incident.ts";
import { earliest, iso, MINUTE_MS } from "../../time.ts";

const QUIET_MINUTES = 30;
const BREAKER_CRITICAL_MINUTES = 15;
/** Repeats are told to sockets at most this often. */
const TELLING_PAUSE_MS = 5000;
const TIMELINE_START = 10;
const TIMELINE_END = 40;
const MAX_MESSAGE_LENGTH = 300;

type Entry = Incident["timeline"][number];

export interface Tracked {
  incident: Incident;
  /** Null while the destination's breaker is open, since nothing is tried then that could fail. */
  quietSince: number | null;
  /** When a breaker that stays open makes it critical. */
  escalateAt: number | null;
  toldAt: number;
  isUntold: boolean;
}

export interface Occurrence {
  kind: Incident["kind"];
  message: string;
  /** Given the count so far, says why it is critical, if it is. */
  critical?(count: number): string | false;
}

const TITLES: Record<Incident["kind"], (label: string) => string> = {
  retries_exhausted: (label) => `Deliveries to ${label} were given up`,
  breaker_open: (label) => `The circuit breaker for ${label} opened`,
  failure_rate: (label) => `Many attempts to reach ${label} fail`,
};

/** A destination may be named after its URL, whose path or query can be a secret. Titles go out in notices. */
const withHostsOnly = (text: string) => text.replace(/https?:\/\/\S+/gi, (url) => URL.parse(url)?.host ?? "a URL");

export function note({ incident }: Tracked, type: Entry["type"], message: string, now: number): void {
  const { timeline } = incident;
  timeline.push({ at: iso(now), type, message: withHostsOnly(message).slice(0, MAX_MESSAGE_LENGTH).toWellFormed() });
  if (timeline.length > TIMELINE_START + TIMELINE_END) timeline.splice(TIMELINE_START, 1);
}

export function newIncident(
  seq: number,
  destinationId: string,
  label: string,
  kind: Incident["kind"],
  now: number,
): Tracked {
  const incident: Incident = {
    id: crypto.randomUUID(),
    seq,
    kind,
    destination_id: destinationId,
    title: TITLES[kind](withHostsOnly(label)),
    severity: "warning",
    status: "open",
    count: 0,
    opened_at: iso(now),
    last_seen_at: iso(now),
    resolved_at: null,
    timeline: [],
  };
  return { incident, quietSince: now, escalateAt: null, toldAt: now, isUntold: false };
}

function escalate(tracked: Tracked, reason: string, now: number): void {
  tracked.incident.severity = "critical";
  tracked.escalateAt = null;
  note(tracked, "escalated", reason, now);
}

const isTimeToTell = ({ toldAt }: Tracked, now: number) => now >= toldAt + TELLING_PAUSE_MS;

/** Counts an occurrence, and says whether sockets should hear of it now. A storm adds one entry a minute. */
export function occur(
  tracked: Tracked,
  { kind, message, critical }: Occurrence,
  isHeld: boolean,
  now: number,
): boolean {
  const { incident } = tracked;
  const last = incident.timeline.at(-1);
  incident.count++;
  incident.last_seen_at = iso(now);
  tracked.quietSince = isHeld ? null : now;
  if (!last) note(tracked, "opened", message, now);
  else if (last.type !== "repeated" || now - Date.parse(last.at) >= MINUTE_MS) note(tracked, "repeated", message, now);

  const isWarning = incident.severity === "warning";
  if (isWarning && kind === "breaker_open") tracked.escalateAt ??= now + BREAKER_CRITICAL_MINUTES * MINUTE_MS;
  const reason = isWarning && critical?.(incident.count);
  if (reason) escalate(tracked, reason, now);
  return !last || Boolean(reason) || isTimeToTell(tracked, now);
}

export function resolve(tracked: Tracked, reason: string, now: number): void {
  tracked.incident.status = "resolved";
  tracked.incident.resolved_at = iso(now);
  note(tracked, "resolved", reason, now);
}

const quietEnd = ({ quietSince }: Tracked) => (quietSince ?? Number.POSITIVE_INFINITY) + QUIET_MINUTES * MINUTE_MS;

/** When the passing of time alone next changes it, or has sockets told of it. */
export function dueAt(tracked: Tracked): number | null {
  const { incident, escalateAt, isUntold, toldAt } = tracked;
  const due = earliest([quietEnd(tracked), escalateAt, isUntold ? toldAt + TELLING_PAUSE_MS : null]);
  return incident.status === "open" && Number.isFinite(due) ? due : null;
}

export function age(tracked: Tracked, now: number): void {
  if (now >= quietEnd(tracked)) resolve(tracked, `It was quiet for ${QUIET_MINUTES} minutes.`, now);
  else if (tracked.escalateAt !== null && now >= tracked.escalateAt) {
    escalate(tracked, `The breaker has been open for ${BREAKER_CRITICAL_MINUTES} minutes.`, now);
  }
}
