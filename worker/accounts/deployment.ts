import type { Deployment } from "../../core/wire/deployment.ts";
import { configOf } from "../config.ts";
import { isLocal, type RouteContext } from "../env.ts";
import { accountCredential } from "./caller.ts";
import { sendsResetEmail } from "./reset-email.ts";
import { findAccount, needsAdmin, presentAccount } from "./store.ts";

export async function describeDeployment(c: RouteContext): Promise<Response> {
  const { signUp, anonymous, ceilings } = configOf(c.env);
  const [credential, needs_admin] = await Promise.all([accountCredential(c), needsAdmin(c.env)]);
  return c.json({
    mode: isLocal(c.env) ? "local" : "hosted",
    sign_up: signUp,
    anonymous,
    sends_email: sendsResetEmail(c),
    needs_admin,
    ceilings,
    account: credential ? presentAccount(await findAccount(c.env, credential.account_id)) : null,
  } satisfies Deployment);
}
