import type { JSX } from "solid-js";
import type { DeliveryStatus } from "../../core/wire/delivery.ts";
import type { Destination } from "../../core/wire/destination.ts";
import { Badge, type Tone } from "../ui/badge.tsx";

export const STATUS_NAMES: Record<DeliveryStatus, string> = {
  queued: "Queued",
  sending: "Sending",
  retrying: "Retrying",
  delivered: "Delivered",
  dead: "Dead",
};

const TONES: Record<DeliveryStatus, Tone> = {
  queued: "plain",
  sending: "plain",
  retrying: "warning",
  delivered: "good",
  dead: "bad",
};

export function StatusBadge(props: { status: DeliveryStatus }): JSX.Element {
  return <Badge tone={TONES[props.status]}>{STATUS_NAMES[props.status]}</Badge>;
}

export function titleOf({ name, url }: Destination): string {
  const { host, pathname } = new URL(url);
  return name || host + pathname.replace(/\/$/, "");
}

/** Empty until the destinations have loaded. */
export function titleById(destinations: Destination[] | undefined, id: string): string {
  return destinations?.filter((each) => each.id === id).map(titleOf)[0] ?? "";
}
