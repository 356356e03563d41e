import { parseFields } from "../body/fields.ts";
import { parseHeaderValue } from "../body/header-value.ts";
import { compileFilter, type Envelope } from "../filter/filter.ts";
import { stringifyJson } from "../json/stringify.ts";
import type { JsonValue } from "../json/value.ts";
import { compilePatterns } from "../path/patterns.ts";
import { select } from "../path/select.ts";

/** A path starts with no quote, so JSON's own braces are left alone. */
const PLACEHOLDER = /\{\{ *([^{}"\s][^{}]*)\}\}/;
const MAX_PLACEHOLDERS = 32;

/** The sender chooses the values. One that would take them past this, together, counts as missing. */
const MAX_VALUES_LENGTH = 1024 * 1024;

/** Text and paths by turns. */
const piecesOf = (template: string): string[] =>
  template.split(PLACEHOLDER).map((piece, at) => (at % 2 ? piece.trim() : piece));

/** Throws a sentence if the template cannot be filled in. */
export function checkTemplate(template: string): void {
  const paths = piecesOf(template).filter((_, at) => at % 2);
  if (paths.length > MAX_PLACEHOLDERS) throw new Error(`A body may have ${MAX_PLACEHOLDERS} placeholders.`);
  for (const path of paths) compileFilter(JSON.stringify({ [path]: "" }));
}

function valueAt(path: string, envelope: Envelope, document: JsonValue | undefined): JsonValue | undefined {
  if (path[0] !== "@") return document === undefined ? undefined : select(document, compilePatterns([path]))[0]?.value;
  const [place, name = ""] = path.slice(1).split(/\.(.*)/s) as [string, string?];
  if (place === "headers") return new Map(Object.entries(envelope.headers)).get(name.toLowerCase());
  if (place === "query") return [parseFields(envelope.query)[name]].flat()[0];
  return Reflect.get({ ...envelope, subject: envelope.subject?.id, signature: envelope.signature.status }, place);
}

const textOf = (value: JsonValue): string =>
  typeof value === "string" ? value : value === null ? "" : stringifyJson(value);

/** `before` is the template's own text up to the placeholder. */
type Escape = (value: JsonValue, before: string) => string;

const isInString = (json: string): boolean => json.replace(/\\./gs, "").split('"').length % 2 === 0;

const ESCAPES: [mediaType: RegExp, escape: Escape][] = [
  [
    /[/+-]json$/,
    (value, before) => (isInString(before) ? JSON.stringify(textOf(value)).slice(1, -1) : stringifyJson(value)),
  ],
  [
    /[/+](?:xml|html)$/,
    (value) =>
      textOf(value)
        .replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd")
        .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`),
  ],
  [/x-www-form-urlencoded$/, (value) => String(new URLSearchParams({ "": textOf(value) })).slice(1)],
];

/** Puts the request's values in place of each `{{path}}`, escaped so that none can change the body's structure. */
export function fillTemplate(
  template: string,
  contentType: string | undefined,
  envelope: Envelope,
  document: JsonValue | undefined,
): string {
  const { value: mediaType } = parseHeaderValue(contentType);
  const write = ESCAPES.find(([suits]) => suits.test(mediaType))?.[1] ?? textOf;
  let before = "";
  let room = MAX_VALUES_LENGTH;
  const filled = piecesOf(template).map((piece, at) => {
    if (at % 2 === 0) {
      before += piece;
      return piece;
    }
    const text = write(valueAt(piece, envelope, document) ?? null, before);
    if (text.length > room) return write(null, before);
    room -= text.length;
    return text;
  });
  return filled.join("");
}
