import type { RouteConfig } from "@asteasolutions/zod-to-openapi";

/** Who may use an operation or a socket. Each names one as its `x-access`, and a test holds the server to it. */
export const ACCESS_RULES = {
  anyone: "No credential is needed.",
  own: "Anyone, who is shown only their own.",
  creator: "A session or a write token that is not confined. Also a stranger, unless ANONYMOUS is false.",
  viewer: "As observer, and a read-only link. Anyone, on a link endpoint.",
  reader: "As owner. Anyone, on a link endpoint.",
  observer: "As owner, and a read token.",
  publisher: "As owner, and a publish token.",
  owner: "As holder, and a member of the endpoint's team, by session or write token.",
  holder: "The endpoint's key, or the account that owns it, by session or write token.",
  claimant: "A session or a write token that is not confined, with the endpoint's key in the body.",
  "owning-session": "A session of the account that owns the endpoint.",
  account: "A session or any token.",
  listener: "A session, or a read or write token.",
  "token-holder": "A session of the token's account, or that token itself.",
  session: "A session. No token will do.",
  "team-owner": "A session of an owner of the team.",
  "team-owner-or-self": "As team-owner, and the member concerned.",
  inviter: "A session of an owner of the team, or for an invitation to the server, of an admin.",
  admin: "A session of an admin.",
};

export type AccessRule = keyof typeof ACCESS_RULES;

const NEEDS_SESSION: AccessRule[] = [
  "owning-session",
  "session",
  "team-owner",
  "team-owner-or-self",
  "inviter",
  "admin",
];
const MAY_NEED_NOTHING: AccessRule[] = ["own", "creator", "viewer", "reader"];

export function securityOf(rule: AccessRule): RouteConfig["security"] {
  if (rule === "anyone") return [];
  if (NEEDS_SESSION.includes(rule)) return [{ session: [] }];
  return [{ key: [] }, { session: [] }, ...(MAY_NEED_NOTHING.includes(rule) ? [{}] : [])];
}
