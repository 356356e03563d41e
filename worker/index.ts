import { app } from "./app.ts";
import type { Env } from "./env.ts";
import { logFailure } from "./log.ts";
import { sweep, sweepAll } from "./sweep/sweep.ts";

export { AccountHub } from "./accounts/account-hub.ts";
export { Authenticator } from "./accounts/authenticator.ts";
export { Courier } from "./delivery/courier.ts";
export { EndpointHub } from "./hub/endpoint-hub.ts";

const logSweep = (error: unknown) => logFailure("sweep", error);

export default {
  fetch(request, env, context) {
    // `hookdiff serve` has no cron, and asks in `cf`, which is the host's to fill and never a client's.
    if (!(request.cf as { sweep?: true } | undefined)?.sweep) return app.fetch(request, env, context);
    return sweepAll(env, Date.now())
      .catch(logSweep)
      .then(() => new Response(null, { status: 204 }));
  },

  async scheduled(_controller, env) {
    await sweep(env, Date.now()).catch(logSweep);
  },
} satisfies ExportedHandler<Env>;
