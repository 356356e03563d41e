import type { Deduplicate } from "../wire/endpoint.ts";
import type { Hook } from "./hook.ts";
import { PROVIDERS } from "./providers.ts";

/** What a repeat of this request would share with it, and where that was found. Undefined if nothing names it. */
export function deliveryIdOf(hook: Hook, { header }: Deduplicate): [source: string, id: string] | undefined {
  const provider = header === undefined ? PROVIDERS.find((candidate) => candidate.sent(hook)) : undefined;
  const id = provider?.deliveryId?.(hook);
  if (provider && id) return [`provider ${provider.name}`, id];
  const name = header?.toLowerCase() ?? "idempotency-key";
  const value = Object.hasOwn(hook.headers, name) && hook.headers[name];
  return value ? [`header ${name}`, value] : undefined;
}
