import { type LookupAddress, lookup } from "node:dns";
import type { LookupFunction } from "node:net";
import { Agent, type Dispatcher, EnvHttpProxyAgent, install, setGlobalDispatcher } from "undici";
import { Failure } from "./failure.ts";
import type { ServiceToken } from "./service-token.ts";

const DEFAULT_SILENCE_MS = 60_000;
const LOOPBACK_ADDRESSES: LookupAddress[] = [
  { address: "127.0.0.1", family: 4 },
  { address: "::1", family: 6 },
];

const isLocalhost = (hostname: string) => /(^|\.)localhost$/i.test(hostname);

/** `localhost` is both loopback addresses, whatever the hosts file lists. */
const lookUp: LookupFunction = (hostname, options, done) => {
  if (isLocalhost(hostname)) done(null, LOOPBACK_ADDRESSES);
  else lookup(hostname, options, done);
};

export const CONNECT_OPTIONS = { lookup: lookUp, autoSelectFamily: true };

interface DispatcherOptions {
  /** How long a connection may stay silent. 0 is for ever. */
  silenceMs: number;
  insecure?: boolean;
  direct?: boolean;
}

/** Goes through the proxy that the environment names, except to `localhost`, which a proxy would take for itself. */
export function createDispatcher({ silenceMs, insecure = false, direct }: DispatcherOptions): Dispatcher {
  const tls = { rejectUnauthorized: !insecure };
  const options = { headersTimeout: silenceMs, bodyTimeout: silenceMs, connect: { ...CONNECT_OPTIONS, ...tls } };
  const { no_proxy, NO_PROXY } = process.env;
  const exempt = no_proxy ?? NO_PROXY ?? "";
  if (direct || exempt.trim() === "*") return new Agent(options);
  try {
    return new EnvHttpProxyAgent({ ...options, requestTls: tls, proxyTunnel: false, noProxy: `${exempt},localhost` });
  } catch {
    throw new Failure("HTTPS_PROXY or HTTP_PROXY is not a proxy's address. Write it like http://proxy.example:3128.");
  }
}

const serviceTokens = new Map<string, ServiceToken>();

export function presentServiceToken(origin: string, token: ServiceToken | undefined): void {
  if (token) serviceTokens.set(origin, token);
}

/** Below `fetch` and `WebSocket`, each hop is seen apart. Above them, a redirect would carry the headers elsewhere. */
const addServiceToken: Dispatcher.DispatcherComposeInterceptor = (dispatch) => (options, handler) => {
  const token = serviceTokens.get(String(options.origin));
  if (!token) return dispatch(options, handler);
  const headers = {
    ...(options.headers as Record<string, string>),
    "cf-access-client-id": token.client_id,
    "cf-access-client-secret": token.client_secret,
  };
  return dispatch({ ...options, headers }, handler);
};

/** Makes `fetch` and `WebSocket` honour proxies and notice silence, alike on every version of Node. */
export function setUpNetwork(silenceMs = DEFAULT_SILENCE_MS): void {
  install();
  setGlobalDispatcher(createDispatcher({ silenceMs }).compose(addServiceToken));
}
