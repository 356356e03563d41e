import { stringifyJson } from "../json/stringify.ts";
import { isContainer, type JsonValue } from "../json/value.ts";
import { anyIndex } from "../path/parse-path.ts";
import { diff } from "./entries.ts";

const NEARLY_ALWAYS = 0.8;
/** What looks like an id or a time needs less evidence than what could be the news itself, such as a message. */
const PAIRS_FOR_LIKELY = 2;
const PAIRS_FOR_ANY = 4;
const MAX_SUGGESTIONS = 20;
const LIKELY_KEY =
  /(?:^|[._"@-])(?:u?u?id|guid|sid|at|ts|time|timestamp|date|created|updated|nonce|signature|etag|token|seq|sequence|idempotency_key)(?:"\])?$|[a-z](?:Id|ID|Sid|At|Time|Timestamp|Date)$|^(?:Timestamp|Signature)$/;
const LIKELY_VALUE = /^"(?:\d{4}-\d\d-\d\d[T ]\d\d:|[0-9a-f]{8}-[0-9a-f]{4}-)|^"?[1-3]\d{9}(?:\d{3})?(?:\.\d+)?"?$/i;
const QUANTITY = /^"?-?[\d.]+"?$/;

interface Tally {
  pairs: Set<number>;
  values: string[];
}

/**
 * Patterns for the paths that change in nearly every one of these consecutive documents, and nearly always to a value
 * not seen before. An amount, or a status that goes back and forth, is news however often it changes.
 */
export function findNoise(documents: JsonValue[]): string[] {
  const tallies = new Map<string, Tally>();
  documents.slice(1).forEach((document, pair) => {
    for (const { type, path, oldValue, newValue } of diff(documents[pair] as JsonValue, document)) {
      if (type !== "changed" || path === "" || isContainer(newValue)) continue;
      const pattern = anyIndex(path);
      const tally = tallies.get(pattern) ?? { pairs: new Set(), values: [stringifyJson(oldValue)] };
      if (!tally.pairs.has(pair)) tally.values.push(stringifyJson(newValue));
      tally.pairs.add(pair);
      tallies.set(pattern, tally);
    }
  });

  const noisy = [...tallies].filter(([pattern, { pairs, values }]) => {
    const isLikely = LIKELY_KEY.test(pattern) || values.every((value) => LIKELY_VALUE.test(value));
    if (!isLikely && values.some((value) => QUANTITY.test(value))) return false;
    const needed = Math.max(isLikely ? PAIRS_FOR_LIKELY : PAIRS_FOR_ANY, (documents.length - 1) * NEARLY_ALWAYS);
    return pairs.size >= needed && new Set(values).size >= values.length * NEARLY_ALWAYS;
  });
  return noisy.slice(0, MAX_SUGGESTIONS).map(([pattern]) => pattern);
}
