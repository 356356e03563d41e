import type { Endpoint } from "../wire/endpoint.ts";
import type { CreatedLink, Link } from "../wire/token.ts";
import { type Connection, callsUnder, read, segment } from "./call.ts";

interface SharingClient {
  /** Gives an anonymous endpoint to the caller's account. Its key goes on working. */
  claim(key: string): Promise<Endpoint>;
  /** For the account that owns it. Null takes it out of its team. */
  setTeam(teamId: string | null): Promise<Endpoint>;
  /** The old key stops working at once, on open sockets too. */
  rotateKey(): Promise<{ key: string }>;
  links(): Promise<Link[]>;
  addLink(name: string | null): Promise<CreatedLink>;
  revokeLink(id: string): Promise<void>;
}

export function sharingClient(connection: Connection, slug: string): SharingClient {
  const ask = callsUnder(connection, `/api/endpoints/${segment(slug)}/`);
  return {
    claim: (key) => read(ask("POST", "claim/", { key })),
    setTeam: (team_id) => read(ask("PUT", "team/", { team_id })),
    rotateKey: () => read(ask("POST", "key/")),
    links: () => read(ask("GET", "links/")),
    addLink: (name) => read(ask("POST", "links/", { name })),
    revokeLink: async (id) => void (await ask("DELETE", `links/${segment(id)}/`)),
  };
}
