import { and, eq, like, or, type SQL } from "drizzle-orm";
import type { Body } from "../../core/body/read-body.ts";
import { fold } from "../../core/filter/text.ts";
import { type RequestRow, requests } from "../db/schema.ts";
import { mayHoldSecret } from "../requests/withhold.ts";

// SQL cannot undo escapes or fold case beyond ASCII, so it only rules requests out, and the Worker judges the rest.

/** An escape that may stand for an ASCII letter or digit, or one of the two characters that fold to such a letter. */
const HIDDEN_IN_TEXT = /\\u(?:003\d|00[4-7]|0130|212[aA])|[\u0130\u212a]/;
const HIDDEN_IN_URL = /%(?:3\d|[4-7]|c4|e2%84)/i;

/** D1 refuses a pattern of more than 50 bytes. */
const MAX_WORD_LENGTH = 48;
const MAX_WORDS = 4;

export function isPlain(row: Pick<RequestRow, "path" | "query" | "headers" | "body">, body: Body): boolean {
  // Whether SQL rules a request out shows in how far a search gets, which would let a reader guess at the header.
  if (mayHoldSecret(row.headers)) return false;
  const isAsStored =
    body.kind === "empty" || ((body.kind === "json" || body.kind === "text") && body.text === row.body);
  const url = `${row.path}?${row.query}`;
  return (
    isAsStored && !HIDDEN_IN_URL.test(url) && ![url, row.headers, row.body].some((text) => HIDDEN_IN_TEXT.test(text))
  );
}

/** True of every request that holds all the texts, and of few others. */
export function mayHold(texts: string[]): SQL | undefined {
  const words = (fold(texts.join(" ")).match(/[a-z\d]+/g) ?? []).sort((a, b) => b.length - a.length);
  if (words.length === 0) return undefined;
  const { event_type, path, query, headers, body } = requests;
  const holds = (word: string) =>
    or(
      ...[event_type, path, query, headers, body].map((column) => like(column, `%${word.slice(0, MAX_WORD_LENGTH)}%`)),
    );
  return or(eq(requests.is_plain, false), and(...words.slice(0, MAX_WORDS).map(holds)));
}
