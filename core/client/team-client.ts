import type { CreatedInvitation, Invitation, MemberChanges, NewInvitation, Offer, Team } from "../wire/team.ts";
import { type Connection, callsUnder, read, segment } from "./call.ts";

interface TeamClient {
  teams(): Promise<Team[]>;
  addTeam(name: string): Promise<Team>;
  renameTeam(id: string, name: string): Promise<Team>;
  /** Its endpoints stay with the accounts that own them. */
  deleteTeam(id: string): Promise<void>;
  changeMember(teamId: string, accountId: string, changes: MemberChanges): Promise<Team>;
  /** With one's own id, leaves the team. */
  removeMember(teamId: string, accountId: string): Promise<void>;
  /** The unused ones that the caller may revoke. */
  invitations(): Promise<Invitation[]>;
  invite(invitation: NewInvitation): Promise<CreatedInvitation>;
  revokeInvitation(id: string): Promise<void>;
  /** Needs no account. Fails with 404 if the token is used, revoked or too old. */
  inspectInvitation(token: string): Promise<Offer>;
  acceptInvitation(token: string): Promise<void>;
}

export function teamClient(connection: Connection): TeamClient {
  const ask = callsUnder(connection, "/api/");
  const member = (teamId: string, accountId: string) => `teams/${segment(teamId)}/members/${segment(accountId)}/`;
  return {
    teams: () => read(ask("GET", "teams/")),
    addTeam: (name) => read(ask("POST", "teams/", { name })),
    renameTeam: (id, name) => read(ask("PATCH", `teams/${segment(id)}/`, { name })),
    deleteTeam: async (id) => void (await ask("DELETE", `teams/${segment(id)}/`)),
    changeMember: (teamId, accountId, changes) => read(ask("PATCH", member(teamId, accountId), changes)),
    removeMember: async (teamId, accountId) => void (await ask("DELETE", member(teamId, accountId))),
    invitations: () => read(ask("GET", "invitations/")),
    invite: (invitation) => read(ask("POST", "invitations/", invitation)),
    revokeInvitation: async (id) => void (await ask("DELETE", `invitations/${segment(id)}/`)),
    inspectInvitation: (token) => read(ask("POST", "invitations/inspect/", { token })),
    acceptInvitation: async (token) => void (await ask("POST", "invitations/accept/", { token })),
  };
}
