import type { BulkRetry, DeliveriesQuery, Delivery } from "../../core/wire/delivery.ts";
import type { Env } from "../env.ts";
import { orRefused, unlessRefused } from "../http/refused.ts";
import { callHub } from "../hub/calls.ts";
import type { Page } from "../requests/page.ts";
import { findDelivery, listDeliveries, retryDead, retryDelivery } from "./deliveries.ts";
import {
  addDestination,
  type Changes,
  changeDestination,
  findDestination,
  type Origin,
  removeDestination,
  rotateSecret,
} from "./destinations.ts";
import { exchange, type Visit } from "./lane.ts";
import type { Outbox } from "./outbox.ts";
import { destinationJson, presentDelivery } from "./present.ts";
import type { StoredDestination } from "./tables.ts";

/** All that routes and couriers can ask of an outbox. Destinations are given as JSON text. */
function deskOf(outbox: Outbox) {
  const { context } = outbox;
  const { store } = context;
  const json = (destination: StoredDestination) =>
    destinationJson(destination, store.counts(destination.id), Date.now());

  async function changing<T>(change: () => T): Promise<T> {
    const result = await outbox.inTurn(change);
    context.tellOwners({ type: "destinations.updated" });
    return result;
  }

  return {
    listDestinations: () => `[${store.destinations().map(json).join(",")}]`,
    getDestination: (id: string) => json(findDestination(store, id)),
    addDestination: (origin: Origin, changes: Changes) =>
      changing(() => {
        const destination = addDestination(context, origin, changes, Date.now());
        if (store.destinations().length === 1) outbox.dispatcher.startAfter(origin.afterSeq);
        return json(destination);
      }),
    async changeDestination(id: string, changes: Changes): Promise<string> {
      const changed = await changing(() => json(changeDestination(context, id, changes, Date.now())));
      await outbox.wakeCouriers([id]);
      return changed;
    },
    rotateSecret: (id: string, secret: string, overlapMs: number) =>
      changing(() => json(rotateSecret(context, id, secret, overlapMs, Date.now()))),
    removeDestination: (id: string) => changing(() => removeDestination(context, id, Date.now())),

    async listDeliveries(query: DeliveriesQuery, lastSeq: number): Promise<Page & { total: number }> {
      // A sender may ask for its deliveries before the hand-off has arrived.
      await outbox.dispatchThrough(lastSeq);
      return listDeliveries(store, query);
    },
    getDelivery: (id: string) => presentDelivery(findDelivery(store, id), Number.POSITIVE_INFINITY),
    async retryDelivery(id: string): Promise<Delivery> {
      const row = await outbox.inTurn(() => retryDelivery(context, id, Date.now()));
      await outbox.wakeCouriers([row.destination_id]);
      return presentDelivery(row);
    },
    async retryDead(which: BulkRetry): Promise<number> {
      const retried = await outbox.inTurn(() => retryDead(context, which, Date.now()));
      await outbox.wakeCouriers();
      return retried;
    },

    exchange: (destinationId: string, visit: Visit) => exchange(context, destinationId, visit, Date.now()),
  };
}

type Desk = ReturnType<typeof deskOf>;
export type Question = keyof Desk;

export function answer(outbox: Outbox, question: Question, values: unknown[]): Promise<unknown> {
  return orRefused("outbox", () => (deskOf(outbox)[question] as (...values: unknown[]) => unknown)(...values));
}

/** The other end of `answer`. */
export async function askOutbox<Asked extends Question>(
  env: Env,
  endpointId: string,
  question: Asked,
  ...values: Parameters<Desk[Asked]>
): Promise<Awaited<ReturnType<Desk[Asked]>>> {
  const given = await callHub(env, endpointId, (hub) => hub.askOutbox(question, values));
  return unlessRefused<Awaited<ReturnType<Desk[Asked]>>>(given);
}
