import type { Alert, Notice } from "../../../core/wire/alert.ts";
import { ALERT_TYPES } from "../../../core/wire/alert-types.ts";
import type { EndpointRow } from "../../db/schema.ts";

/** What a rule has to say, or a test. */
export interface News extends Pick<Notice, "type" | "reminder"> {
  alert: Alert | null;
  sentence: string;
}

/** News on its way to one channel. */
export interface Dated extends News, Pick<Notice, "id" | "created_at"> {}

export type Named = Pick<EndpointRow, "id" | "slug" | "name">;

export const TEST: News = { type: "alert.test", alert: null, sentence: "This channel works.", reminder: false };

export function headlineOf({ type, alert, reminder }: News, endpoint: Named): string {
  // Not the slug, which is enough to send to the endpoint.
  const where = endpoint.name || `endpoint ${endpoint.id.slice(0, 8)}`;
  if (!alert) return `Test notice for ${where}`;
  const state = type === "alert.resolved" ? "has resolved" : reminder ? "is still firing" : "is firing";
  return `${alert.name || ALERT_TYPES[alert.type].title} ${state} on ${where}`;
}

export function noticeOf(dated: Dated, endpoint: Named, origin: string): Notice {
  const { id, type, created_at, reminder, alert, sentence } = dated;
  return {
    id,
    type,
    created_at,
    text: `${headlineOf(dated, endpoint)}. ${sentence}`,
    reminder,
    value: alert?.value ?? null,
    alert,
    endpoint: { id: endpoint.id, name: endpoint.name },
    dashboard_url: `${origin}/${endpoint.slug}/alerts`,
  };
}
