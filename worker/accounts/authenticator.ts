import { DurableObject } from "cloudflare:workers";
import type { Env } from "../env.ts";
import { orRefused, refuse, unlessRefused } from "../http/refused.ts";
import { Turns } from "../hub/turns.ts";
import type { Passwords } from "./passwords/passwords.ts";

/** Some ten seconds of hashing. */
export const MAX_WAITING = 32;

type Question = keyof Passwords;

const BUSY = refuse(503, "unavailable", "Too many people are signing in. Try again.");

/**
 * Hashes passwords, since an object has the CPU time that a free Worker lacks. There is one, and its calls take turns:
 * so an invitation makes one account, and no sign-in under an old password outlives its change.
 */
export class Authenticator extends DurableObject<Env> {
  readonly #turns = new Turns();
  #passwords: Passwords | undefined;
  #waiting = 0;

  async ask(question: Question, values: unknown[]): Promise<unknown> {
    if (this.#waiting === MAX_WAITING) return BUSY;
    this.#waiting++;
    const answer = await orRefused("authenticator", () => this.#turns.take(() => this.#answer(question, values)));
    this.#waiting--;
    return answer;
  }

  async #answer(question: Question, values: unknown[]): Promise<unknown> {
    this.#passwords ??= (await import("./passwords/passwords.ts")).openPasswords(this.env);
    return (this.#passwords[question] as (...values: unknown[]) => unknown)(...values);
  }
}

export async function askAuthenticator<Asked extends Question>(
  env: Env,
  question: Asked,
  ...values: Parameters<Passwords[Asked]>
): Promise<Awaited<ReturnType<Passwords[Asked]>>> {
  const answer = await env.AUTHENTICATORS.getByName("passwords").ask(question, values);
  return unlessRefused<Awaited<ReturnType<Passwords[Asked]>>>(answer);
}
