import { rootCause } from "./log.ts";

const ATTEMPTS = 3;
const FIRST_DELAY_MS = 25;

/** The D1 failures that Cloudflare documents as passing. Overload is not one: trying again would add to it. */
const PASSING =
  /Network connection lost|caused object to be reset|its code was updated|transient issue|client disconnected/;

const OVERLOADED = /overloaded|exceeded .*(?:timeout|limit)/;

/** Whether D1 itself is in trouble, whatever it was asked. */
export function isUnavailable(error: unknown): boolean {
  return [PASSING, OVERLOADED].some((pattern) => pattern.test((error as Error).message));
}

/** Repeats a call to D1 or a Durable Object after a passing failure. The failed call may have taken effect. */
export async function retrying<T>(idempotentCall: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await idempotentCall();
    } catch (error) {
      const { message, retryable, overloaded } = rootCause(error as Error) as Error & {
        retryable?: boolean;
        overloaded?: boolean;
      };
      if (attempt === ATTEMPTS || overloaded || !(retryable || PASSING.test(message))) throw error;
      await scheduler.wait(FIRST_DELAY_MS * attempt * (1 + Math.random()));
    }
  }
}
