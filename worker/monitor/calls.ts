import type { Env, RouteContext } from "../env.ts";
import { Refusal } from "../http/refusal.ts";
import { callHub } from "../hub/calls.ts";
import type { Named } from "./channels/notice.ts";
import type { Monitor } from "./monitor.ts";
import type { Refused } from "./refused.ts";

export const idOf = (c: RouteContext): string => (c.req.param("id") as string).toLowerCase();

export const named = ({ id, slug, name }: Named): Named => ({ id, slug, name });

/** Makes one call to the endpoint's monitor, in one round trip. */
export function withMonitor<T>(env: Env, endpointId: string, call: (monitor: Monitor) => T | Promise<T>): Promise<T> {
  return callHub(env, endpointId, async (hub) => {
    const stub = hub.monitor();
    const answer = await call(stub as unknown as Monitor);
    // The hub cannot hibernate while a stub of its monitor is held.
    (await stub)[Symbol.dispose]();
    return answer;
  });
}

/** `withMonitor` for a route, which throws the refusal that the monitor may give. */
export async function callMonitor<T>(
  c: RouteContext,
  { id }: Named,
  call: (monitor: Monitor) => T | Refused | Promise<T | Refused>,
): Promise<T> {
  const answer = await withMonitor(c.env, id, call);
  const refused = (answer as Partial<Refused> | undefined)?.refused;
  if (refused) throw new Refusal(...refused);
  return answer as T;
}
