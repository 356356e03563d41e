import { type Accessor, createContext, createSignal, type JSX, useContext } from "solid-js";
import type { Connection } from "../../core/client/call.ts";
import { createEndpoint } from "../../core/client/client.ts";
import { HERE, useSession } from "../account/session.tsx";
import { listen } from "../ui/listen.ts";
import { readStored, store } from "../ui/storage.ts";

interface RememberedEndpoint {
  slug: string;
  key?: string;
  /** The token of a read-only link. */
  link?: string;
  name?: string;
  /** The rule by which its requests find their baseline. */
  baseline?: string;
  replay_url?: string;
}

/** The stored format. Fields that this version does not know are kept as they are. */
interface Memory {
  version: 1;
  current?: string;
  endpoints: RememberedEndpoint[];
}

export interface Remembered {
  all: Accessor<RememberedEndpoint[]>;
  find(slug: string): RememberedEndpoint | undefined;
  /** With the best credential that this browser holds for it. */
  connection(slug: string): Connection;
  /** Adds the endpoint or updates the fields given, and makes it the one that `/` opens. */
  remember(endpoint: RememberedEndpoint): void;
  forget(slug: string): void;
  /** Resolves with the slug. */
  create(): Promise<string>;
  currentOrCreate(): Promise<string>;
}

const STORAGE_NAME = "hookdiff.endpoints";

function readMemory(): Memory {
  try {
    const stored = JSON.parse(readStored(STORAGE_NAME) ?? "") as Memory;
    return { ...stored, endpoints: stored.endpoints.filter((endpoint) => typeof endpoint?.slug === "string") };
  } catch {
    return { version: 1, endpoints: [] };
  }
}

function createRemembered(): Remembered {
  const [memory, setMemory] = createSignal(readMemory());
  const session = useSession();
  const find = (slug: string) => memory().endpoints.find((endpoint) => endpoint.slug === slug);
  let storageWorks = true;
  listen(window, "storage", () => setMemory(readMemory()));
  // Another tab may have written since its event was last heard, and its keys must not be overwritten.
  const fresh = () => (storageWorks ? readMemory() : memory());

  function change(edit: (memory: Memory) => Partial<Memory>): void {
    const before = fresh();
    storageWorks = store(STORAGE_NAME, JSON.stringify(setMemory({ ...before, ...edit(before) })));
  }

  function remember(endpoint: RememberedEndpoint): void {
    change(({ endpoints }) => ({
      current: endpoint.slug,
      endpoints: endpoints.some(({ slug }) => slug === endpoint.slug)
        ? endpoints.map((known) => (known.slug === endpoint.slug ? { ...known, ...endpoint } : known))
        : [endpoint, ...endpoints],
    }));
  }

  async function create(): Promise<string> {
    const { slug, key, account_id } = await createEndpoint(HERE);
    // An account needs no key, and one left here would outlast its sign-in.
    remember(account_id ? { slug } : { slug, key });
    if (account_id) void session.refresh();
    return slug;
  }

  async function currentOrCreate(): Promise<string> {
    const { current, endpoints } = setMemory(fresh());
    return (endpoints.find(({ slug }) => slug === current) ?? endpoints[0])?.slug ?? create();
  }

  return {
    all: () => memory().endpoints,
    find,
    connection: (slug) => ({ ...HERE, key: find(slug)?.key ?? find(slug)?.link }),
    remember,
    forget: (slug) => change(({ endpoints }) => ({ endpoints: endpoints.filter((known) => known.slug !== slug) })),
    create,
    // The lock keeps two tabs that open together from making one endpoint each. It is refused where storage is.
    async currentOrCreate() {
      let work: Promise<string> | undefined;
      await Promise.allSettled([navigator.locks?.request(STORAGE_NAME, () => (work = currentOrCreate()))]);
      return work ?? currentOrCreate();
    },
  };
}

const Context = createContext<Remembered>();

export function RememberedProvider(props: { children: JSX.Element }): JSX.Element {
  return <Context.Provider value={createRemembered()}>{props.children}</Context.Provider>;
}

export function useRemembered(): Remembered {
  return useContext(Context) as Remembered;
}
