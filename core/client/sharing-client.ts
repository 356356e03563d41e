import type { Endpoint } from "../wire/endpoint.ts";
import type { CreatedLink, Link } from "../wire/token.ts";
import { type Connection, call, read, segment } from "./call.ts";

export interface SharingClient {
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
  const ask = (method: string, path: string, body?: object) =>
    call(connection, method, `/api/endpoints/${segment(slug)}/${path}`, body);
  return {
    claim: (key) => read(ask("POST", "claim/", { key })),
    setTeam: (team_id) => read(ask("PUT", "team/", { team_id })),
    rotateKey: () => read(ask("POST", "key/")),
    links: () => read(ask("GET", "links/")),
    addLink: (name) => read(ask("POST", "links/", { name })),
    revokeLink: async (id) => void (await ask("DELETE", `links/${segment(id)}/`)),
  };
}
