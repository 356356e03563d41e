import { parseFields } from "../body/fields.ts";
import { type Body, readBody } from "../body/read-body.ts";
import { MAX_EMBEDDINGS } from "../json/embedded.ts";
import type { Fields } from "../wire/request.ts";
import type { Envelope } from "./filter.ts";
import { contains, fold } from "./text.ts";

const JSON_ESCAPES = /(?:\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})){1,1000}/g;
const XML_ESCAPE = /&(?:#(\d{1,7})|#x([0-9a-fA-F]{1,6})|(amp|lt|gt|quot|apos));/g;
const XML_NAMES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** Whether a request holds the text in any letter case, as it was sent or as it reads with its escapes undone. */
export function holdsText(text: string, envelope: Envelope, body: Body): boolean {
  const needle = fold(text);
  for (const reading of readings(envelope, body)) if (contains(fold(reading), needle)) return true;
  return false;
}

function* readings({ path, query, event_type, headers }: Envelope, body: Body): Generator<string> {
  yield* [event_type ?? "", path, query, ...Object.values(headers)];
  yield* fieldReadings(parseFields(`=${path.replace(/[+&]/g, encodeURIComponent)}`));
  yield* fieldReadings(parseFields(query));
  yield* bodyReadings(body, true);
}

function* bodyReadings(body: Body, isOutermost: boolean): Generator<string> {
  if ("text" in body) yield* jsonReadings(body.text);
  if (body.kind === "form") yield* fieldReadings(body.fields);
  if (body.kind === "xml") yield body.text.replace(XML_ESCAPE, xmlCharacter);
  if (body.kind !== "multipart" || !isOutermost) return;
  for (const { name, filename, contentType, bytes } of body.parts) {
    yield* [name ?? "", filename ?? ""];
    yield* bodyReadings(readBody(bytes, contentType ?? undefined), false);
  }
}

function* fieldReadings(fields: Fields): Generator<string> {
  for (const [name, values] of Object.entries(fields)) {
    for (const value of [values].flat()) yield* jsonReadings(`${name}=${value}`);
  }
}

/** JSON held in a string is escaped once more for each level. */
function* jsonReadings(written: string): Generator<string> {
  let text = written;
  for (let level = 0; level <= MAX_EMBEDDINGS + 1; level++) {
    yield text;
    const unescaped = text.replace(JSON_ESCAPES, (run) => JSON.parse(`"${run}"`));
    if (unescaped.length === text.length) return;
    text = unescaped;
  }
}

function xmlCharacter(written: string, decimal?: string, hex?: string, name?: string): string {
  if (name) return XML_NAMES[name] as string;
  const code = Number(decimal ?? `0x${hex}`);
  return code <= 0x10ffff ? String.fromCodePoint(code) : written;
}
