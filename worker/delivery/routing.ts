import { passesByStart } from "../../core/delivery/partial-filter.ts";
import { compileFilter, type Filter } from "../../core/filter/filter.ts";
import { parseJson } from "../../core/json/parse.ts";
import type { JsonObject } from "../../core/json/value.ts";
import { documentOf } from "../bodies/document.ts";
import { inspectStored } from "../bodies/inspect.ts";
import type { RequestRow } from "../db/schema.ts";
import { presentSummary } from "../requests/present.ts";
import type { StoredDestination } from "./tables.ts";

interface Route {
  destination: StoredDestination;
  filter: Filter;
}

export interface Match {
  destination: StoredDestination;
  /** Its filter depends on a part of the body that is too far in to read. */
  isUnsure: boolean;
}

export function routeTo(destination: StoredDestination): Route {
  return { destination, filter: compileFilter(destination.settings.filter ?? "{}") };
}

export const readsBody = ({ filter }: Route): boolean => filter.bodyPaths > 0;

function isDeliverable(row: RequestRow): boolean {
  return !row.rejected && row.original_id === null && row.duplicate_of === null && row.handshake_provider === null;
}

/** The destinations that a request goes to. `startOf` gives its body, or the first chunk of it. */
export async function matchesOf(
  routes: Route[],
  row: RequestRow,
  startOf: (row: RequestRow) => Uint8Array,
): Promise<Match[]> {
  const open = isDeliverable(row) ? routes.filter(({ destination }) => destination.afterSeq < row.seq) : [];
  const inspection = open.some(readsBody) ? await inspectStored(row, startOf(row)) : undefined;
  const document = inspection && (await documentOf(inspection));
  const envelope = { ...presentSummary(row), headers: JSON.parse(row.headers) };
  // No path leads into text or binary, however much of it is read.
  const isCut = inspection?.isPartial && !["text", "binary"].includes(row.body_kind);

  return open.flatMap((route) => {
    const { destination, filter } = route;
    const verdict =
      isCut && readsBody(route)
        ? passesByStart(parseJson(destination.settings.filter as string) as JsonObject, envelope, document)
        : filter.passes(envelope, document);
    return verdict === false ? [] : [{ destination, isUnsure: verdict === undefined }];
  });
}
