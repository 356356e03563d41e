import type { Message } from "../../core/wire/message.ts";
import type { Monitor } from "../monitor/monitor.ts";
import { presentDelivery } from "./present.ts";
import type { Store } from "./store.ts";
import type { DeliveryRow } from "./tables.ts";

/** What the parts of delivery that run in the hub have in common. */
export interface Context {
  store: Store;
  monitor: Monitor;
  tellOwners(message: Message): void;
}

/** Past this many, one message stands for them all. */
const MAX_TOLD_SINGLY = 40;

export function tellChanged({ tellOwners }: Context, rows: DeliveryRow[]): void {
  if (rows.length > MAX_TOLD_SINGLY) tellOwners({ type: "destinations.updated" });
  else for (const row of rows) tellOwners({ type: "delivery.updated", delivery: presentDelivery(row) });
}
