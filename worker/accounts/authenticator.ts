import { DurableObject } from "cloudflare:workers";
import type { Env } from "../env.ts";
import { Refusal } from "../http/refusal.ts";
import { Turns } from "../hub/turns.ts";
import { logFailure } from "../log.ts";
import type { Passwords } from "./passwords/passwords.ts";

/** Some ten seconds of hashing. */
export const MAX_WAITING = 32;

type Question = keyof Passwords;
type Answer = { value: unknown } | { refusal: Pick<Refusal, "status" | "code" | "message"> };

const BUSY = { status: 503, code: "unavailable", message: "Too many people are signing in. Try again." } as const;
const FAILED = { ...BUSY, message: "The server could not finish this request. Try again." };

/**
 * Hashes passwords, since an object has the CPU time that a free Worker lacks. There is one, and its calls take turns:
 * so an invitation makes one account, and no sign-in under an old password outlives its change.
 */
export class Authenticator extends DurableObject<Env> {
  readonly #turns = new Turns();
  #passwords: Passwords | undefined;
  #waiting = 0;

  /** An error thrown out of an object would lose its class, and the runtime would log its text. */
  async ask(question: Question, values: unknown[]): Promise<Answer> {
    if (this.#waiting === MAX_WAITING) return { refusal: BUSY };
    this.#waiting++;
    try {
      return { value: await this.#turns.take(() => this.#answer(question, values)) };
    } catch (error) {
      if (!(error instanceof Refusal)) logFailure("authenticator", error);
      const { status, code, message } = error instanceof Refusal ? error : FAILED;
      return { refusal: { status, code, message } };
    } finally {
      this.#waiting--;
    }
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
  const given = (await env.AUTHENTICATORS.getByName("passwords").ask(question, values)) as Answer;
  if ("refusal" in given) throw new Refusal(given.refusal.status, given.refusal.code, given.refusal.message);
  return given.value as Awaited<ReturnType<Passwords[Asked]>>;
}
