import { type Accessor, createContext, createSignal, useContext } from "solid-js";
import type { EndpointClient } from "../../core/client/client.ts";
import type { Endpoint } from "../../core/wire/endpoint.ts";
import { attempt, toast } from "../ui/toasts.tsx";

export type PathList = "ignore_paths" | "tracked_paths";

/** The endpoint on show, with what this browser may do to it. */
export interface OpenEndpoint {
  endpoint: Accessor<Endpoint>;
  key: string | undefined;
  client: EndpointClient;
  /** Reads the settings again. If that fails, the ones at hand stay. */
  refresh(): Promise<unknown>;
  change: EndpointClient["update"];
  addPaths(list: PathList, paths: string[]): Promise<void>;
  removePath(list: PathList, path: string): Promise<void>;
}

export function createOpenEndpoint(
  loaded: Accessor<Endpoint | undefined>,
  client: EndpointClient,
  key?: string,
): OpenEndpoint {
  const [latest, setLatest] = createSignal<Endpoint>();
  const [unsaved, setUnsaved] = createSignal<Partial<Endpoint>>();
  const endpoint = () => ({ ...(latest() ?? loaded()), ...unsaved() }) as Endpoint;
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
        if (key) return void setLatest(await client.update(changes()));
        setUnsaved({ ...unsaved(), ...changes() });
        toast("Kept for this page only. Saving it needs the endpoint's key.");
      }),
    );
  }

  return {
    endpoint,
    key,
    client,
    refresh: () => Promise.allSettled([inTurn(() => client.get().then(setLatest))]),
    change: (changes) => inTurn(() => client.update(changes).then((changed) => setLatest(changed))),
    addPaths: (list, paths) => edit(list, (known) => [...new Set([...known, ...paths])]),
    removePath: (list, path) => edit(list, (known) => known.filter((other) => other !== path)),
  };
}

export const OpenEndpointContext = createContext<OpenEndpoint>();

export function useEndpoint(): OpenEndpoint {
  return useContext(OpenEndpointContext) as OpenEndpoint;
}
