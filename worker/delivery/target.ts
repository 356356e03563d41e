import { isPublicTarget } from "../../core/replay/public-target.ts";
import { type Env, isLocal } from "../env.ts";
import { Refusal } from "../http/refusal.ts";

/** Throws a `Refusal` for a URL that this server will not call. The mode can change, so check again at each use. */
export function guardTarget(env: Env, url: string): void {
  const target = new URL(url);
  if (target.username || target.password) {
    throw new Refusal(400, "target_not_allowed", "Give the URL's credentials as an Authorization header.");
  }
  if (isLocal(env) || isPublicTarget(target)) return;
  const message = "This server sends only to public addresses. Reach your own machine with `hookdiff forward`.";
  throw new Refusal(400, "target_not_allowed", message);
}
