import { SPECIAL_RANGES } from "../../core/replay/public-target.ts";

/**
 * A Worker to send another's `fetch` through, since Miniflare takes a network only as a binding. workerd applies these
 * rules to the addresses that a name resolves to, which no Worker can see.
 */
export function publicNetwork(compatibilityDate: string) {
  return {
    name: "public-network",
    compatibilityDate,
    modules: true as const,
    script: 'export default { fetch: (request, env) => env.NETWORK.fetch(request, { redirect: "manual" }) };',
    serviceBindings: {
      NETWORK: { network: { allow: ["public"], deny: SPECIAL_RANGES, tlsOptions: { trustBrowserCas: true } } },
    },
  };
}
