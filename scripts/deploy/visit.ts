import { setTimeout as sleep } from "node:timers/promises";
import { getDeployment } from "../../core/client/account-client.ts";
import type { ApiError } from "../../core/client/api-error.ts";
import { call } from "../../core/client/call.ts";
import { Stop } from "./stop.ts";

export interface Visit {
  answers: boolean;
  /** True also where that cannot be told, as behind Cloudflare Access. */
  mayNeedAdmin: boolean;
}

const CALL_TIMEOUT_MS = 10_000;

/** Asks the deployment how it is. A new address takes a while to answer, and the previous version a while to go. */
export async function visit(server: string, { tries = 20, pauseMs = 3000 } = {}): Promise<Visit> {
  const connection = () => ({ server, signal: AbortSignal.timeout(CALL_TIMEOUT_MS) });
  for (let tried = 1; ; tried++) {
    try {
      await call(connection(), "GET", "/readyz");
      const deployment = await getDeployment(connection()).catch(() => undefined);
      return { answers: true, mayNeedAdmin: deployment?.needs_admin ?? true };
    } catch (error) {
      const { code, message } = error as ApiError;
      if (code === "access_required") {
        throw new Stop(`Cloudflare Access stops senders at ${server}. Let /hooks, /healthz and /readyz bypass it.`);
      }
      if (tried < tries) await sleep(pauseMs);
      else if (["unreachable", "unexpected_status"].includes(code)) return { answers: false, mayNeedAdmin: true };
      else throw new Stop(`hookdiff is deployed at ${server}, and is not ready. ${message}`);
    }
  }
}
