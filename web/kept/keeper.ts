import type { Accessor } from "solid-js";
import type { EndpointClient } from "../../core/client/client.ts";
import type { Endpoint } from "../../core/wire/endpoint.ts";
import type { Message } from "../../core/wire/message.ts";
import { attempt } from "../ui/toasts.tsx";
import { keptDatabase } from "./database.ts";
import { keep, trim } from "./keep.ts";
import { keptClient } from "./kept-client.ts";

/** Counting is slow in IndexedDB, so a burst is trimmed after it and not after each request. */
const TRIM_AFTER_MS = 1000;

/** Holds the history of an endpoint whose `storage` is `browser`. */
export interface Keeper {
  client: EndpointClient;
  /** Passes each message on in order, a request once it is stored. Its sender waits for `confirm`. */
  receive(message: Message, confirm: (id: string) => void): void;
  close(): void;
}

export async function openKeeper(
  first: Endpoint,
  endpoint: Accessor<Endpoint>,
  server: EndpointClient,
  passOn: (message: Message) => void,
): Promise<Keeper> {
  const db = await keptDatabase();
  const tabs = new BroadcastChannel(`hookdiff.${first.id}`);
  tabs.onmessage = ({ data }) => passOn(data);
  let queue = Promise.resolve();
  let timer: ReturnType<typeof setTimeout> | undefined;
  await trim(db, first, Date.now());

  function announce(message: Message): void {
    passOn(message);
    // A closed channel throws.
    if (tabs.onmessage) tabs.postMessage(message);
  }

  async function trimNow(): Promise<void> {
    timer = undefined;
    const through_seq = await trim(db, endpoint(), Date.now());
    if (through_seq > 0) announce({ type: "requests.cleared", through_seq });
  }

  async function take(message: Message, confirm: (id: string) => void): Promise<void> {
    // The server holds no requests, so its clearing says nothing of those here.
    if (message.type === "requests.cleared") return;
    timer ??= setTimeout(() => attempt("remove old requests", trimNow), TRIM_AFTER_MS);
    if (message.type !== "request.received") return passOn(message);
    const drift = await keep(db, first.id, message.request, message.decoded_base64);
    confirm(message.request.id);
    passOn({ ...message, request: { ...message.request, drift } });
  }

  return {
    client: keptClient(db, first.id, server, announce),
    receive(message, confirm) {
      queue = queue.then(() => attempt("keep a request in this browser", () => take(message, confirm)));
    },
    close() {
      clearTimeout(timer);
      tabs.onmessage = null;
      tabs.close();
    },
  };
}
