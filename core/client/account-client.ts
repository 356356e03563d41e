import type { Account, AdminChanges, PasswordChange, Profile, Reset, SignIn, SignUp } from "../wire/account.ts";
import type { Deployment } from "../wire/deployment.ts";
import type { Ticket } from "../wire/endpoint.ts";
import { type Connection, call, callsUnder, read, segment } from "./call.ts";

interface AccountClient {
  /** Where sign-up is open it answers alike whether or not the address was free, so it signs nobody in. */
  signUp(details: SignUp): Promise<void>;
  signIn(details: SignIn): Promise<Account>;
  signOut(): Promise<void>;
  /** The e-mail leads to `/reset#TOKEN`. */
  requestReset(email: string): Promise<void>;
  reset(reset: Reset): Promise<void>;
  get(): Promise<Account>;
  changeProfile(profile: Profile): Promise<Account>;
  /** Ends every other session. */
  changePassword(change: PasswordChange): Promise<void>;
  delete(password: string): Promise<void>;
  /** An address for the account's socket that needs no headers, good for a short while. */
  socketUrl(): Promise<string>;
  /** For admins, as are the next two. */
  accounts(): Promise<Account[]>;
  changeAccount(id: string, changes: AdminChanges): Promise<Account>;
  /** For a server that sends no e-mail: the admin passes the link on. */
  resetLink(id: string): Promise<{ url: string }>;
}

export function getDeployment(connection: Connection): Promise<Deployment> {
  return read(call(connection, "GET", "/api/deployment/"));
}

export function accountClient(connection: Connection): AccountClient {
  const ask = callsUnder(connection, "/api/");
  return {
    signUp: async (details) => void (await ask("POST", "auth/sign-up/", details)),
    signIn: (details) => read(ask("POST", "auth/sign-in/", details)),
    signOut: async () => void (await ask("POST", "auth/sign-out/")),
    requestReset: async (email) => void (await ask("POST", "auth/request-reset/", { email })),
    reset: async (reset) => void (await ask("POST", "auth/reset/", reset)),
    get: () => read(ask("GET", "account/")),
    changeProfile: (profile) => read(ask("PATCH", "account/", profile)),
    changePassword: async (change) => void (await ask("POST", "account/password/", change)),
    delete: async (password) => void (await ask("DELETE", "account/", { password })),
    async socketUrl() {
      const { ticket } = await read<Ticket>(ask("POST", "account/tickets/"));
      return new URL(`/ws/account/?ticket=${encodeURIComponent(ticket)}`, connection.server).href.replace(
        /^http/,
        "ws",
      );
    },
    accounts: () => read(ask("GET", "accounts/")),
    changeAccount: (id, changes) => read(ask("PATCH", `accounts/${segment(id)}/`, changes)),
    resetLink: (id) => read(ask("POST", `accounts/${segment(id)}/reset-link/`)),
  };
}
