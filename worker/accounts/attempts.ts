import { isLocal, type RouteContext } from "../env.ts";
import { type Allowance, restoreAllowance, takeAllowance } from "../limits/allowance.ts";
import { networkOf } from "../limits/network.ts";
import { tooMany } from "../limits/too-many.ts";

const QUARTER_HOUR = 900;
const HOUR = 3600;

/** docs/security.md lists these. None depends on whether an account exists. */
export const ATTEMPTS = {
  signInsFromNetwork: { name: "sign-in network", limit: 60, windowSeconds: QUARTER_HOUR },
  /** One network runs out long before it could use up the next, and lock the account's owner out. */
  guessesFromNetwork: { name: "sign-in pair", limit: 10, windowSeconds: QUARTER_HOUR },
  guessesFromAnywhere: { name: "sign-in e-mail", limit: 100, windowSeconds: HOUR },
  confirmations: { name: "password", limit: 10, windowSeconds: QUARTER_HOUR },
  emailChanges: { name: "e-mail change", limit: 5, windowSeconds: HOUR },
  signUpsFromNetwork: { name: "sign-up", limit: 20, windowSeconds: HOUR },
  resetsFromNetwork: { name: "reset network", limit: 20, windowSeconds: HOUR },
  resetEmails: { name: "reset e-mail", limit: 5, windowSeconds: HOUR },
  pairingsFromNetwork: { name: "pairing", limit: 30, windowSeconds: HOUR },
  userCodes: { name: "user code", limit: 30, windowSeconds: QUARTER_HOUR },
} satisfies Record<string, Allowance>;

export async function attempt(c: RouteContext, allowance: Allowance, who: string): Promise<void> {
  const seconds = await takeAllowance(c.env, allowance, who);
  if (seconds === 0) return;
  throw tooMany("There have been too many attempts.", seconds);
}

/** On a local server everything comes from one address, which is its owner's. */
export async function attemptFromNetwork(c: RouteContext, allowance: Allowance): Promise<void> {
  if (!isLocal(c.env)) await attempt(c, allowance, networkOf(c.req.raw));
}

/** Counts before the guess, so that many at once get no more turns. A right one starts the count anew. */
export async function guessing<T>(
  c: RouteContext,
  allowance: Allowance,
  who: string,
  guess: () => Promise<T>,
): Promise<T> {
  await attempt(c, allowance, who);
  const result = await guess();
  await restoreAllowance(c.env, allowance, who);
  return result;
}
