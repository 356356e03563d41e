import { setTimeout as sleep } from "node:timers/promises";
import type { ApiError } from "../../core/client/api-error.ts";
import { isPassing } from "../../core/client/follow.ts";
import type { TokenClient } from "../../core/client/token-client.ts";
import type { CreatedToken, Pairing } from "../../core/wire/token.ts";
import { Failure } from "../failure.ts";

const ENDINGS: Record<string, string> = {
  pairing_denied: "The code was declined, so nothing was saved.",
  pairing_not_found: "The code has expired. Run `hookdiff login` again.",
};

/** The server says when a code has expired. This machine's clock only limits the wait for one that does not answer. */
export async function awaitApproval(client: TokenClient, pairing: Pairing): Promise<CreatedToken> {
  for (;;) {
    try {
      return await client.claimPairing(pairing.device_code);
    } catch (error) {
      const { code } = error as ApiError;
      if (ENDINGS[code]) throw new Failure(ENDINGS[code]);
      const mayPass = isPassing(error) && Date.now() < Date.parse(pairing.expires_at);
      if (code !== "pairing_pending" && !mayPass) throw error;
    }
    await sleep(pairing.interval_seconds * 1000);
  }
}
