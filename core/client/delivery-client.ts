import type { BulkRetry, DeliveriesQuery, Delivery, Retried } from "../wire/delivery.ts";
import type {
  Destination,
  DestinationChanges,
  DestinationWithSecret,
  NewDestination,
  Preview,
  Rotation,
} from "../wire/destination.ts";
import { type Connection, callsUnder, type Page, read, readPage, search, segment } from "./call.ts";

/** All of it needs the key. */
export interface DeliveryClient {
  destinations(): Promise<Destination[]>;
  addDestination(settings: NewDestination): Promise<DestinationWithSecret>;
  changeDestination(id: string, changes: DestinationChanges): Promise<Destination>;
  deleteDestination(id: string): Promise<void>;
  rotateSecret(id: string, rotation: Rotation): Promise<DestinationWithSecret>;
  previewTransform(requestSeq: number, transform: string): Promise<Preview>;
  deliveries(query: Partial<DeliveriesQuery>): Promise<Page<Delivery>>;
  getDelivery(id: string): Promise<Delivery>;
  retry(id: string): Promise<Delivery>;
  retryDead(which: BulkRetry): Promise<Retried>;
}

export function deliveryClient(connection: Connection, slug: string): DeliveryClient {
  const ask = callsUnder(connection, `/api/endpoints/${segment(slug)}/`);
  return {
    destinations: () => read(ask("GET", "destinations/")),
    addDestination: (settings) => read(ask("POST", "destinations/", settings)),
    changeDestination: (id, changes) => read(ask("PATCH", `destinations/${segment(id)}/`, changes)),
    deleteDestination: async (id) => void (await ask("DELETE", `destinations/${segment(id)}/`)),
    rotateSecret: (id, rotation) => read(ask("POST", `destinations/${segment(id)}/secret/`, rotation)),
    previewTransform: (seq, transform) => read(ask("POST", `requests/${seq}/transform/`, { transform })),
    deliveries: (query) => readPage(ask("GET", `deliveries/${search(query)}`)),
    getDelivery: (id) => read(ask("GET", `deliveries/${segment(id)}/`)),
    retry: (id) => read(ask("POST", `deliveries/${segment(id)}/retry/`)),
    retryDead: (which) => read(ask("POST", "deliveries/retry/", which)),
  };
}
