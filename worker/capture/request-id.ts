/**
 * A UUID of version 7, which opens with the time. The ids of one batch, and of one slice that retention removes, then
 * share a page of their index, where random ones would each write another.
 */
export function newRequestId(now: number): string {
  const time = now.toString(16).padStart(12, "0");
  return `${time.slice(0, 8)}-${time.slice(8)}-7${crypto.randomUUID().slice(15)}`;
}
