import { SPECIAL_RANGES } from "../../core/replay/public-target.ts";

/** workerd applies this to the addresses that a name resolves to, which the Worker cannot see. */
export const PUBLIC_NETWORK = {
  network: { allow: ["public"], deny: SPECIAL_RANGES, tlsOptions: { trustBrowserCas: true } },
};
