import type { RouteContext } from "../env.ts";
import type { Refused } from "../http/refused.ts";
import { unlessRefused } from "../http/refused.ts";
import { callHub } from "../hub/calls.ts";
import type { Named } from "./channels/notice.ts";
import type { Monitor } from "./monitor.ts";

export const named = ({ id, slug, name }: Named): Named => ({ id, slug, name });

/** Makes one call to the endpoint's monitor, in one round trip, and throws the refusal that it may give. */
export async function callMonitor<T>(
  c: RouteContext,
  { id }: Named,
  call: (monitor: Monitor) => T | Refused | Promise<T | Refused>,
): Promise<T> {
  const answer = await callHub(c.env, id, async (hub) => {
    const stub = hub.monitor();
    const given = await call(stub as unknown as Monitor);
    // The hub cannot hibernate while a stub of its monitor is held.
    (await stub)[Symbol.dispose]();
    return given;
  });
  return unlessRefused(answer);
}
