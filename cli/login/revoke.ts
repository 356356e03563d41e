import { ApiError } from "../../core/client/api-error.ts";
import { tokenClient } from "../../core/client/token-client.ts";
import { presentServiceToken } from "../network.ts";
import type { Profile } from "../profile-files.ts";
import type { ServiceToken } from "../service-token.ts";
import { warn } from "../terminal.ts";

/** Resolves to whether the profile's token no longer works, and says what to do if it may. */
export async function revoke({ server, token, token_id, access }: Profile, given?: ServiceToken): Promise<boolean> {
  presentServiceToken(server, given ?? access);
  try {
    await tokenClient({ server, key: token }).revokeToken(token_id);
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if (error.status === 401 && error.code !== "unexpected_status") return true;
    warn(`${error.message} The token that is no longer saved may still work: revoke it in the dashboard at ${server}.`);
    return false;
  }
  return true;
}
