import { Refusal } from "../http/refusal.ts";

/** `sentence` says what there may be `limit` of, with # for the number. */
export async function requireRoom(count: PromiseLike<number>, limit: number, sentence: string): Promise<void> {
  if ((await count) >= limit) throw new Refusal(409, "limit_reached", sentence.replace("#", String(limit)));
}
