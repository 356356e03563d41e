import { createHash } from "node:crypto";
import { stringifyJson } from "../../core/json/stringify.ts";
import { parsePattern } from "../../core/path/parse-path.ts";
import { compilePatterns } from "../../core/path/patterns.ts";
import { type Selected, select } from "../../core/path/select.ts";
import type { HistoryPoint, HistoryValue } from "../../core/wire/history.ts";
import { MAX_HISTORY_VALUES } from "../../core/wire/limits.ts";
import { historyQuerySchema } from "../../core/wire/query.ts";
import { documentOf } from "../bodies/document.ts";
import { authorize } from "../endpoints/access.ts";
import type { RouteContext } from "../env.ts";
import { readQuery } from "../http/input.ts";
import { answerPage } from "../requests/page.ts";
import { presentSummary } from "../requests/present.ts";
import { type Search, scan } from "./scan.ts";

const MAX_TEXT_LENGTH = 1000;

function shortened(text: string): string {
  return text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH).replace(/\p{Cs}$/u, "")}…` : text;
}

/** The hash lets a reader tell whether a value changed past the cut. */
function bounded({ path, value }: Selected): HistoryValue {
  const json = stringifyJson(value);
  const text = typeof value === "string" ? value : json;
  if (text.length <= MAX_TEXT_LENGTH) return { path: shortened(path), value };
  return { path: shortened(path), value: shortened(text), sha256: createHash("sha256").update(json).digest("hex") };
}

function historySearch(pattern: string): Search {
  return {
    needs: parsePattern(pattern).filter((segment) => typeof segment === "string"),
    effort: 1,
    async examine(row, inspection) {
      const document = await documentOf(inspection);
      const found = document === undefined ? [] : select(document, compilePatterns([pattern]));
      if (found.length === 0) return undefined;
      const { seq, id, received_at, event_type, subject } = presentSummary(row);
      const values = found.slice(0, MAX_HISTORY_VALUES).map(bounded);
      const truncated = inspection.isPartial || found.length > MAX_HISTORY_VALUES;
      return stringifyJson({ seq, id, received_at, event_type, subject, values, truncated } satisfies HistoryPoint);
    },
  };
}

export async function history(c: RouteContext): Promise<Response> {
  const access = await authorize(c, "viewer");
  const query = readQuery(c, historyQuerySchema);
  return answerPage(c, await scan(c.env, access, query, historySearch(query.path)));
}
