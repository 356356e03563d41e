import type { RouteContext } from "../env.ts";
import { Refusal } from "../http/refusal.ts";
import { callHub } from "../hub/calls.ts";
import type { Named } from "./channels/notice.ts";
import type { Monitor } from "./monitor.ts";
import type { Refused } from "./refused.ts";

export const idOf = (c: RouteContext): string => (c.req.param("id") as string).toLowerCase();

export const named = ({ id, slug, name }: Named): Named => ({ id, slug, name });

/** Makes one call to the endpoint's monitor, in one round trip, and throws the refusal that it may give. */
export async function callMonitor<T>(
  c: RouteContext,
  { id }: Named,
  call: (monitor: Monitor) => T | Refused | Promise<T | Refused>,
): Promise<T> {
  const answer = await callHub(c.env, id, async (hub) => call(hub.monitor() as unknown as Monitor));
  const refused = (answer as Partial<Refused> | undefined)?.refused;
  if (refused) throw new Refusal(...refused);
  return answer as T;
}
