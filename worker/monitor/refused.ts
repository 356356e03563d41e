import type { Refusal } from "../http/refusal.ts";

/** A refusal as a value, since an error loses its class on the way out of the hub. */
export interface Refused {
  refused: ConstructorParameters<typeof Refusal>;
}

export const refuse = (...refused: Refused["refused"]): Refused => ({ refused });

export function notFound(noun: "incident" | "alert" | "channel"): Refused {
  return refuse(404, `${noun}_not_found`, `This endpoint has no such ${noun}. It may have been deleted.`);
}
