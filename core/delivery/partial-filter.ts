import { compileFilter, type Envelope } from "../filter/filter.ts";
import { stringifyJson } from "../json/stringify.ts";
import type { JsonObject, JsonValue } from "../json/value.ts";

/** Undefined stands for "it depends on the part that was not read". */
type Verdict = boolean | undefined;

function join(verdicts: Verdict[], decisive: boolean): Verdict {
  if (verdicts.includes(decisive)) return decisive;
  return verdicts.includes(undefined) ? undefined : !decisive;
}

/** Judges a valid filter by the start of a body, where a field that is missing may yet come. */
export function passesByStart(filter: JsonObject, envelope: Envelope, start: JsonValue | undefined): Verdict {
  const holds = (path: string, wanted: JsonValue) =>
    compileFilter(stringifyJson({ [path]: wanted })).passes(envelope, start);
  const inner = (part: JsonValue) => passesByStart(part as JsonObject, envelope, start);

  function judge(key: string, wanted: JsonValue): Verdict {
    if (key === "$and" || key === "$or") return join((wanted as JsonValue[]).map(inner), key === "$or");
    if (key === "$not") {
      const verdict = inner(wanted);
      return verdict === undefined ? undefined : !verdict;
    }
    if (key[0] === "@") return holds(key, wanted);
    if (!holds(key, { $exists: true })) return undefined;
    // A wildcard may lead to further values.
    return holds(key, wanted) || (key.includes("*") ? undefined : false);
  }

  const verdicts = Object.entries(filter).map(([key, wanted]) => judge(key, wanted));
  return join(verdicts, false);
}
