import type { EndpointRow } from "../db/schema.ts";
import { Refusal } from "../http/refusal.ts";

/** For a query over `endpoints`. It takes the sub-path, and decides as `refuseOtherPath` does. */
export const IS_UNDER_PREFIX = "instr(? || '/', rtrim('/' || ltrim(coalesce(path_prefix, ''), '/'), '/') || '/') = 1";

/** A prefix is whole segments, however many slashes it was given at either end. */
export function refuseOtherPath({ path_prefix }: Pick<EndpointRow, "path_prefix">, path: string): void {
  const prefix = `/${(path_prefix ?? "").replace(/^\/+/, "")}`.replace(/\/+$/, "");
  if (!`${path}/`.startsWith(`${prefix}/`)) {
    throw new Refusal(404, "path_not_found", "This endpoint takes no hooks at this path.");
  }
}
