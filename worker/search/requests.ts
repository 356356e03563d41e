import { compileFilter, type Filter } from "../../core/filter/filter.ts";
import type { FilterError } from "../../core/filter/filter-error.ts";
import { holdsText } from "../../core/filter/search-text.ts";
import type { ListQuery } from "../../core/wire/query.ts";
import { documentOf } from "../bodies/document.ts";
import { Refusal } from "../http/refusal.ts";
import { presentSummary, requestJson } from "../requests/present.ts";
import type { Search } from "./scan.ts";

/** Following this many paths can cost as much as parsing the body. */
const PATHS_PER_READING = 2;

function readFilter(text: string): Filter {
  try {
    return compileFilter(text);
  } catch (error) {
    throw new Refusal(400, "invalid_filter", (error as FilterError).message);
  }
}

export function requestSearch({ q = "", filter = "{}", view }: ListQuery): Search {
  const { passes, bodyPaths, needs } = readFilter(filter);
  return {
    needs: [q, ...needs],
    effort: Math.max(q ? 1 : 0, Math.ceil(bodyPaths / PATHS_PER_READING)),
    async examine(row, inspection) {
      const summary = presentSummary(row);
      const envelope = { ...summary, headers: JSON.parse(row.headers) };
      if (!holdsText(q, envelope, inspection.body)) return undefined;
      if (!passes(envelope, bodyPaths > 0 ? await documentOf(inspection) : undefined)) return undefined;
      return view === "summary" ? JSON.stringify(summary) : requestJson(row, { view });
    },
  };
}
