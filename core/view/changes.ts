import type { BodyDiff } from "../diff/bodies.ts";
import type { DiffEntry } from "../diff/entries.ts";
import { stringifyJson } from "../json/stringify.ts";
import { isContainer, type JsonValue } from "../json/value.ts";
import { pathLabel } from "./diff-text.ts";
import { clip, type MarkedText, markDifferences } from "./marks.ts";

/** An entry, ready to show on one line. */
export interface Change {
  type: DiffEntry["type"];
  path: string;
  /** The path as it is shown. */
  label: string;
  from?: string;
  before?: MarkedText;
  after?: MarkedText;
  /** Milliseconds since 1970, when the value is evidently a Unix time. */
  time?: number;
}

const MAX_VALUE_LENGTH = 160;
/** A glimpse is enough, since the columns show a subtree whole. */
const MAX_SUBTREE_LENGTH = 52;
const MAX_PATH_LENGTH = 2000;
const TIME_KEY =
  /(_at|At|[._-]ts|^ts|_start|_end|[._]iat|[._]exp|[Cc]reated|[Uu]pdated|[Ee]xpires|[Tt]ime(stamp)?|[Dd]ate)$/;
const YEAR_2001_SECONDS = 1e9;
const YEAR_2096_SECONDS = 4e9;

export function describeChange({ type, path, from, oldValue, newValue }: DiffEntry, by: BodyDiff["by"]): Change {
  // A path too long to show is not kept either, since each change under a huge key would carry a copy of it.
  const place = {
    type,
    path: path.length > MAX_PATH_LENGTH ? "" : path,
    label: clip(pathLabel(path, by), MAX_PATH_LENGTH),
  };
  if (from !== undefined) return { ...place, from: from.slice(from.lastIndexOf("[")), after: unmarked(newValue) };
  const time = unixTime(place.label, newValue === undefined ? oldValue : newValue);
  if (oldValue === undefined || newValue === undefined || isContainer(oldValue) || isContainer(newValue)) {
    return { ...place, before: unmarked(oldValue), after: unmarked(newValue), time };
  }
  const [before, after] = markDifferences(stringifyJson(oldValue), stringifyJson(newValue), MAX_VALUE_LENGTH);
  return { ...place, before, after, time };
}

function unmarked(value: JsonValue | undefined): MarkedText | undefined {
  if (value === undefined) return undefined;
  return { text: clip(stringifyJson(value), isContainer(value) ? MAX_SUBTREE_LENGTH : MAX_VALUE_LENGTH), marks: [] };
}

/** Ids have ten digits too, so the key has to speak of time as well. */
function unixTime(path: string, value: JsonValue | undefined): number | undefined {
  if (typeof value !== "number" || !TIME_KEY.test(path)) return undefined;
  return [value * 1000, value].find((ms) => ms >= YEAR_2001_SECONDS * 1000 && ms < YEAR_2096_SECONDS * 1000);
}
