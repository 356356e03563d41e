import { type Accessor, createContext, useContext } from "solid-js";
import type { EndpointClient } from "../../core/client/client.ts";
import type { Endpoint } from "../../core/wire/endpoint.ts";

/** The endpoint on show, with what this browser may do to it. */
export interface OpenEndpoint {
  endpoint: Accessor<Endpoint>;
  key: string | undefined;
  client: EndpointClient;
}

export const OpenEndpointContext = createContext<OpenEndpoint>();

export function useEndpoint(): OpenEndpoint {
  return useContext(OpenEndpointContext) as OpenEndpoint;
}
