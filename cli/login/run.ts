import { hostname } from "node:os";
import { accountClient } from "../../core/client/account-client.ts";
import { tokenClient } from "../../core/client/token-client.ts";
import { parseServerUrl } from "../home-server.ts";
import { printJson } from "../json-output.ts";
import { presentServiceToken, setUpNetwork } from "../network.ts";
import { type ConnectionOptions, DEFAULT_SERVER } from "../options.ts";
import { DEFAULT_PROFILE, type Profile, savedProfile, saveProfile } from "../profile-files.ts";
import { givenServiceToken } from "../service-token.ts";
import { print, warn } from "../terminal.ts";
import { awaitApproval } from "./approval.ts";
import { revoke } from "./revoke.ts";

export interface LoginOptions extends ConnectionOptions {
  scope: "read" | "write";
  name?: string;
  json?: boolean;
}

/** A token that cannot be saved is of no use to anyone. */
async function saveOrRevoke(name: string, profile: Profile): Promise<string> {
  try {
    return saveProfile(name, profile);
  } catch (error) {
    await revoke(profile);
    throw error;
  }
}

export async function run(options: LoginOptions): Promise<void> {
  const { scope, json } = options;
  const name = options.profile || DEFAULT_PROFILE;
  const earlier = savedProfile(name);
  const server = parseServerUrl(options.server || earlier?.server || DEFAULT_SERVER).origin;
  const isSameServer = earlier?.server === server;
  const access = givenServiceToken() ?? (isSameServer ? earlier.access : undefined);
  presentServiceToken(server, access);
  setUpNetwork();

  const client = tokenClient({ server });
  const pairing = await client.startPairing({ name: options.name ?? `hookdiff on ${hostname()}`, scope });
  const { url, user_code, expires_at } = pairing;
  if (json) await printJson({ url, user_code, expires_at });
  else await print([{ text: `Open ${url} and enter the code ${user_code}` }]);
  if (earlier && !isSameServer) {
    warn(
      `This replaces the profile "${name}", which is for ${earlier.server}. To keep both, start again with --profile.`,
    );
  }
  if (!json) warn("Waiting for it to be approved. Ctrl-C gives up.");

  const { id, token } = await awaitApproval(client, pairing);
  // The token is given once, and must not be lost for want of a label.
  const account = await accountClient({ server, key: token })
    .get()
    .catch(() => undefined);
  const email = account?.email;
  const file = await saveOrRevoke(name, { version: 1, server, token, token_id: id, scope, email, access });
  if (earlier) await revoke(earlier, isSameServer ? access : undefined);

  if (json) return printJson({ profile: name, server, email: email ?? null, scope });
  await print([{ text: `Signed in to ${server}${email ? ` as ${email}` : ""}.` }]);
  const use = name === DEFAULT_PROFILE ? "unless --server names another" : `when given --profile ${name}`;
  warn(`Commands now use this server ${use}. The token is saved in ${file}.`);
}
