import type { CreatedToken, NewPairing, NewToken, Pairing, Token } from "../wire/token.ts";
import { type Connection, callsUnder, read, segment } from "./call.ts";

export interface TokenClient {
  tokens(): Promise<Token[]>;
  addToken(settings: NewToken): Promise<CreatedToken>;
  /** A token may revoke itself, and no other. */
  revokeToken(id: string): Promise<void>;
  /** Needs no account. */
  startPairing(pairing: NewPairing): Promise<Pairing>;
  /** Gives the token once. Fails with the code `pairing_pending`, `pairing_denied` or `pairing_not_found`. */
  claimPairing(deviceCode: string): Promise<CreatedToken>;
  /** What a signed-in person is asked to approve. */
  getPairing(userCode: string): Promise<NewPairing>;
  decidePairing(userCode: string, approved: boolean): Promise<void>;
}

export function tokenClient(connection: Connection): TokenClient {
  const ask = callsUnder(connection, "/api/");
  return {
    tokens: () => read(ask("GET", "tokens/")),
    addToken: (settings) => read(ask("POST", "tokens/", settings)),
    revokeToken: async (id) => void (await ask("DELETE", `tokens/${segment(id)}/`)),
    startPairing: (pairing) => read(ask("POST", "pairings/", pairing)),
    claimPairing: (device_code) => read(ask("POST", "pairings/claim/", { device_code })),
    getPairing: (userCode) => read(ask("GET", `pairings/${segment(userCode)}/`)),
    decidePairing: async (userCode, approved) =>
      void (await ask("PUT", `pairings/${segment(userCode)}/`, { approved })),
  };
}
