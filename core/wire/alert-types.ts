import type { AlertType } from "./alert.ts";

interface AlertKind {
  title: string;
  /** What the threshold is compared with. */
  measure: string;
  unit: "%" | "ms" | "";
  threshold: number;
  /** Absent if the measure is of the present moment. */
  window_minutes?: number;
}

export const DEFAULT_COOLDOWN_MINUTES = 60;

/** Each rule's words and defaults, apart from its schema so that the dashboard loads no validator for them. */
export const ALERT_TYPES: Record<AlertType, AlertKind> = {
  failure_rate: { title: "Failure rate", measure: "Failed attempts", unit: "%", threshold: 25, window_minutes: 15 },
  p95_latency: { title: "Slow replies", measure: "p95 latency", unit: "ms", threshold: 5000, window_minutes: 15 },
  volume_drop: { title: "Drop in volume", measure: "Fall in requests", unit: "%", threshold: 75, window_minutes: 60 },
  dead_letters: { title: "Dead letters", measure: "Dead deliveries", unit: "", threshold: 1 },
  incident_opened: { title: "Incident opened", measure: "Open incidents", unit: "", threshold: 1 },
  shape_drift: { title: "Shape drift", measure: "Requests that drifted", unit: "", threshold: 1, window_minutes: 15 },
};
