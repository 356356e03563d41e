import { type Accessor, createContext, createSignal, useContext } from "solid-js";
import type { Connection } from "../../core/client/call.ts";
import { type EndpointClient, endpointClient } from "../../core/client/client.ts";
import { type DeliveryClient, deliveryClient } from "../../core/client/delivery-client.ts";
import { type MonitorClient, monitorClient } from "../../core/client/monitor-client.ts";
import type { Destination } from "../../core/wire/destination.ts";
import type { Endpoint } from "../../core/wire/endpoint.ts";
import { useSession } from "../account/session.tsx";
import type { Keeper } from "../kept/keeper.ts";
import { createLoad, type Load } from "../ui/load.tsx";
import { attempt, toast } from "../ui/toasts.tsx";
import { createNews, type News } from "./news.ts";

type PathList = "ignore_paths" | "tracked_paths";

/** The endpoint on show, with what this browser may do to it. */
export interface OpenEndpoint {
  endpoint: Accessor<Endpoint>;
  /** The key or the link's token that this browser holds. An account needs neither. */
  key: string | undefined;
  isOwner: Accessor<boolean>;
  /** An owner who may also delete it and replace its key, as a member of its team may not. */
  isHolder: Accessor<boolean>;
  /** Set if the requests are kept in this browser. */
  keeper: Keeper | undefined;
  client: EndpointClient;
  delivery: DeliveryClient;
  monitor: MonitorClient;
  news: News;
  /** Empty for a reader. Their counts of deliveries are not kept up. */
  destinations: Load<Destination[]>;
  openIncidents: Accessor<number | undefined>;
  /** Reads the settings again. If that fails, the ones at hand stay. */
  refresh(): Promise<unknown>;
  change: EndpointClient["update"];
  addPaths(list: PathList, paths: string[]): Promise<void>;
  removePath(list: PathList, path: string): Promise<void>;
}

/** `open` is of use once `load` has a value. */
export function createOpening(slug: string, connection: Connection): { load: Load<Endpoint>; open: OpenEndpoint } {
  const client = endpointClient(connection, slug);
  const { account } = useSession();
  const [keeper, setKeeper] = createSignal<Keeper>();
  const load = createLoad(
    () => null,
    async (_, signal) => {
      const found = await client.get();
      if (found.storage !== "browser") return found;
      const { openKeeper } = await import("../kept/keeper.ts");
      const opened = setKeeper(await openKeeper(found, endpoint, client, news.hear));
      if (signal.aborted) opened.close();
      signal.addEventListener("abort", opened.close);
      return found;
    },
  );
  const [delivery, monitor, news] = [deliveryClient(connection, slug), monitorClient(connection, slug), createNews()];
  const isOwner = () => load.value()?.role === "owner";
  const destinations = news.load(["destinations.updated"], isOwner, async (owned) =>
    owned ? delivery.destinations() : [],
  );
  const openIncidents = news.load(["incident.updated"], isOwner, async (owned) =>
    owned ? (await monitor.incidents({ status: "open", limit: 1 })).total : 0,
  );
  const [latest, setLatest] = createSignal<Endpoint>();
  const [unsaved, setUnsaved] = createSignal<Partial<Endpoint>>();
  const endpoint = () => ({ ...(latest() ?? load.value()), ...unsaved() }) as Endpoint;
  let queue: Promise<unknown> = Promise.resolve();

  /** One after another, so that quick clicks build on each other and an old reply never replaces a newer one. */
  function inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = queue.then(work);
    queue = Promise.allSettled([done]);
    return done;
  }

  function edit(list: PathList, change: (paths: string[]) => string[]): Promise<void> {
    const changes = () => ({ [list]: change(endpoint()[list]) });
    return attempt("save the change", () =>
      inTurn(async () => {
        if (isOwner()) return void setLatest(await client.update(changes()));
        setUnsaved({ ...unsaved(), ...changes() });
        toast("Kept for this page only. Saving it needs the endpoint's key.");
      }),
    );
  }

  const open: OpenEndpoint = {
    endpoint,
    key: connection.key,
    isOwner,
    isHolder: () => isOwner() && (Boolean(connection.key) || endpoint().account_id === account()?.id),
    get keeper() {
      return keeper();
    },
    get client() {
      return keeper()?.client ?? client;
    },
    delivery,
    monitor,
    news,
    destinations,
    openIncidents: openIncidents.value,
    refresh: () => Promise.allSettled([inTurn(() => client.get().then(setLatest))]),
    change: (changes) => inTurn(() => client.update(changes).then((changed) => setLatest(changed))),
    addPaths: (list, paths) => edit(list, (known) => [...new Set([...known, ...paths])]),
    removePath: (list, path) => edit(list, (known) => known.filter((other) => other !== path)),
  };
  return { load, open };
}

export const OpenEndpointContext = createContext<OpenEndpoint>();

export function useEndpoint(): OpenEndpoint {
  return useContext(OpenEndpointContext) as OpenEndpoint;
}
