import { Failure } from "./failure.ts";
import { presentServiceToken } from "./network.ts";
import { type ConnectionOptions, DEFAULT_SERVER, isUrl } from "./options.ts";
import { DEFAULT_PROFILE, savedProfile } from "./profile-files.ts";
import { givenServiceToken } from "./service-token.ts";
import { warn } from "./terminal.ts";

/** The server that a slug belongs to. */
export interface HomeServer {
  origin: string;
  /** The profile's token, if it came from this server. */
  tokenFor(origin: string): string | undefined;
}

export function parseServerUrl(text: string): URL {
  if (isUrl(text) && URL.canParse(text)) return new URL(text);
  throw new Failure(`"${text}" is not a server's address. Write it like ${DEFAULT_SERVER}.`);
}

/** The one named, else the profile's, else the local one. A server that only an endpoint's URL names gets no secret. */
export function homeServer({ server, profile: name }: ConnectionOptions): HomeServer {
  const profile = savedProfile(name || DEFAULT_PROFILE);
  if (name && !profile) {
    throw new Failure(`There is no profile "${name}". Make it with \`hookdiff login --profile ${name} --server URL\`.`);
  }
  const { origin } = parseServerUrl(server || profile?.server || DEFAULT_SERVER);
  if (profile) presentServiceToken(profile.server, profile.access);
  presentServiceToken(origin, givenServiceToken());
  return {
    origin,
    tokenFor(other) {
      if (other === profile?.server) return profile.token;
      if (name) warn(`The profile "${name}" is for ${profile?.server}, so its token is not sent to ${other}.`);
      return undefined;
    },
  };
}
