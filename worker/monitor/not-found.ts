import type { Refused } from "../http/refused.ts";
import { refuse } from "../http/refused.ts";

export function notFound(noun: "incident" | "alert" | "channel"): Refused {
  return refuse(404, `${noun}_not_found`, `This endpoint has no such ${noun}. It may have been deleted.`);
}
