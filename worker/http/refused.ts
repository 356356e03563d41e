import { Refusal, refusalFor } from "./refusal.ts";

/** A refusal as a value. An error thrown out of a Durable Object loses its class, and the runtime logs its text. */
export interface Refused {
  refused: ConstructorParameters<typeof Refusal>;
}

export const refuse = (...refused: Refused["refused"]): Refused => ({ refused });

/** For the object's side of a call. It never throws. */
export async function orRefused(during: string, work: () => unknown): Promise<unknown> {
  try {
    return await work();
  } catch (error) {
    const { status, code, message, headers } = refusalFor(during, error);
    return refuse(status, code, message, headers);
  }
}

/** For the caller's side. */
export function unlessRefused<T>(answer: unknown): T {
  const refused = (answer as Partial<Refused> | undefined)?.refused;
  if (refused) throw new Refusal(...refused);
  return answer as T;
}
