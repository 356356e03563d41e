import { type Accessor, createContext, createSignal, type JSX, useContext } from "solid-js";
import { getDeployment } from "../../core/client/account-client.ts";
import { listEndpoints } from "../../core/client/client.ts";
import type { Account } from "../../core/wire/account.ts";
import type { Deployment } from "../../core/wire/deployment.ts";
import type { Endpoint } from "../../core/wire/endpoint.ts";

/** This server, with the sign-in cookie as the only credential. */
export const HERE = { server: location.origin };

interface Standing extends Deployment {
  /** The account's own and its teams'. */
  endpoints: Endpoint[];
}

interface Session {
  /** Missing until it has been read. */
  standing: Accessor<Standing | undefined>;
  error: Accessor<unknown>;
  account: Accessor<Account | undefined>;
  /** Never fails: what was known stays, and `error` says why. */
  refresh(): Promise<void>;
  /** Takes effect at once, without asking the server. */
  signedOut(): void;
}

function createSession(): Session {
  const [standing, setStanding] = createSignal<Standing>();
  const [error, setError] = createSignal<unknown>();
  let queue = Promise.resolve();

  async function read(): Promise<void> {
    setError();
    const deployment = await getDeployment(HERE);
    setStanding({ ...deployment, endpoints: deployment.account ? await listEndpoints(HERE) : [] });
  }

  function refresh(): Promise<void> {
    queue = queue.then(read).catch((failure) => void setError(failure));
    return queue;
  }

  const signedOut = () => void setStanding((known) => known && { ...known, account: null, endpoints: [] });

  void refresh();
  return { standing, error, account: () => standing()?.account ?? undefined, refresh, signedOut };
}

const Context = createContext<Session>();

export function SessionProvider(props: { children: JSX.Element }): JSX.Element {
  return <Context.Provider value={createSession()}>{props.children}</Context.Provider>;
}

export function useSession(): Session {
  return useContext(Context) as Session;
}
