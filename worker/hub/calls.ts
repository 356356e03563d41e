import type { Env } from "../env.ts";
import { logFailure } from "../log.ts";
import { retrying } from "../retry.ts";

type Call<T> = (hub: ReturnType<Env["HUBS"]["get"]>) => Promise<T>;

/** A stub that has failed once stays broken, so each attempt takes a new one. */
export function callHub<T>(env: Env, endpointId: string, call: Call<T>): Promise<T> {
  return retrying(() => call(env.HUBS.getByName(endpointId)));
}

/** For news of something that D1 already holds: failing to pass it on must not fail the request. */
export function tellHub(env: Env, endpointId: string, call: Call<void>): Promise<void> {
  return callHub(env, endpointId, call).catch((error) => logFailure("hand-off", error));
}
