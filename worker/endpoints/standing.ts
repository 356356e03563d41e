import type { Endpoint } from "../../core/wire/endpoint.ts";
import type { Credential } from "../accounts/credentials.ts";
import type { EndpointRow } from "../db/schema.ts";

/** What a route can need, each with the standings that meet it. docs/security.md has the same table in words. */
const MEETS = {
  viewer: ["holder", "owner", "reader", "observer", "viewer"],
  reader: ["holder", "owner", "reader"],
  observer: ["holder", "owner", "observer"],
  publisher: ["holder", "owner", "publisher"],
  owner: ["holder", "owner"],
  holder: ["holder"],
};

/**
 * A holder has the key or owns the endpoint, and an owner may also be a member of its team. A reader knows the slug of
 * a `link` endpoint. An observer has a `read` token, a publisher a `publish` token, and a viewer a read-only link.
 */
export type Standing = keyof typeof MEETS;
export type Role = Endpoint["role"];

const BEST_FIRST: Standing[] = ["holder", "owner", "reader", "observer", "viewer", "publisher"];

export interface Grant {
  standing: Standing;
  /** Missing for a reader. */
  credential?: Credential;
}

type Guarded = Pick<EndpointRow, "id" | "account_id" | "team_id" | "suspended" | "visibility">;

export function meets(standing: Standing, needed: Standing): boolean {
  return MEETS[needed].includes(standing);
}

export function roleOf(standing: Standing): Role {
  return meets(standing, "owner") ? "owner" : standing === "reader" ? "reader" : "viewer";
}

function standingOf(endpoint: Guarded, credential: Credential): Standing | undefined {
  const { kind, scope, account_id, endpoint_id, team_ids } = credential;
  if (endpoint_id !== null && endpoint_id !== endpoint.id) return undefined;
  const isShared = account_id !== null && account_id !== endpoint.account_id;
  if (isShared ? !team_ids.includes(endpoint.team_id as string) : endpoint.suspended) return undefined;
  if (kind === "link") return "viewer";
  if (scope === "write") return isShared ? "owner" : "holder";
  return scope === "read" ? "observer" : "publisher";
}

/** All that these credentials, which have been proved, are good for on this endpoint. The best comes first. */
export function grantsOf(endpoint: Guarded, credentials: Credential[]): Grant[] {
  const grants: Grant[] = credentials.flatMap((credential) => {
    const standing = standingOf(endpoint, credential);
    return standing ? [{ standing, credential }] : [];
  });
  if (endpoint.visibility === "link") grants.push({ standing: "reader" });
  return grants.sort((a, b) => BEST_FIRST.indexOf(a.standing) - BEST_FIRST.indexOf(b.standing));
}
