import { Failure } from "../failure.ts";
import { printJson } from "../json-output.ts";
import { revoke } from "../login/revoke.ts";
import { setUpNetwork } from "../network.ts";
import { DEFAULT_PROFILE, forgetProfile, savedProfile } from "../profile-files.ts";
import { warn } from "../terminal.ts";

export interface LogoutOptions {
  profile?: string;
  json?: boolean;
}

/** Resolves to whether the token was revoked. The profile goes either way, since its server may be gone for good. */
export async function run(options: LogoutOptions): Promise<boolean> {
  const name = options.profile || DEFAULT_PROFILE;
  const profile = savedProfile(name);
  if (!profile) throw new Failure(`There is no profile "${name}". \`hookdiff profiles\` lists them.`);
  setUpNetwork();
  const revoked = await revoke(profile);
  forgetProfile(name);
  if (options.json) await printJson({ profile: name, server: profile.server, revoked });
  else if (revoked) warn(`Signed out of ${profile.server}.`);
  return revoked;
}
