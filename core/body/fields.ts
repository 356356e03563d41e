import { setKey } from "../json/value.ts";
import type { Fields } from "../wire/request.ts";
import { lenientDecoder } from "./charsets.ts";

type Decoder = NonNullable<ReturnType<typeof lenientDecoder>>;

const UTF8 = lenientDecoder("utf-8") as Decoder;

/** Reads a query string or a form. An escape that cannot be decoded stays as written, so nothing is lost. */
export function parseFields(text: string, charset?: string): Fields {
  const decoder = (charset && lenientDecoder(charset)) || UTF8;
  const fields: Fields = Object.create(null);
  for (const pair of text.split("&")) {
    if (pair === "") continue;
    const cut = pair.includes("=") ? pair.indexOf("=") : pair.length;
    addField(fields, undoEscapes(pair.slice(0, cut), decoder), undoEscapes(pair.slice(cut + 1), decoder));
  }
  return fields;
}

/** A name's first value stands alone; from the second on they form an array. No value may itself be one. */
export function addField<T>(fields: Record<string, T | T[]>, name: string, value: T): void {
  const earlier = Object.hasOwn(fields, name) ? fields[name] : undefined;
  if (Array.isArray(earlier)) earlier.push(value);
  else setKey(fields, name, earlier === undefined ? value : [earlier, value]);
}

function undoEscapes(escaped: string, decoder: Decoder): string {
  const text = escaped.replaceAll("+", " ");
  if (!text.includes("%")) return text;
  // In charsets such as Shift_JIS a character's second byte can be an unescaped letter, so try the whole value first.
  const whole = /[\u0080-\uffff]/.test(text) ? null : decode(text, decoder);
  return whole ?? text.replace(/(?:%[0-9a-f]{2})+/gi, (run) => decode(run, decoder) ?? run);
}

/** Null if the result holds a replacement character that the sender did not write. */
function decode(ascii: string, decoder: Decoder): string | null {
  const text = decoder.decode(bytesOf(ascii));
  const replaced = text.match(/\ufffd/g)?.length;
  return replaced === undefined || replaced === ascii.match(/%EF%BF%BD/gi)?.length ? text : null;
}

function bytesOf(ascii: string): Uint8Array {
  const bytes = new Uint8Array(ascii.length);
  let length = 0;
  for (let at = 0; at < ascii.length; at++) {
    const isEscape = ascii[at] === "%" && /^[0-9a-f]{2}$/i.test(ascii.slice(at + 1, at + 3));
    bytes[length++] = isEscape ? Number.parseInt(ascii.slice(at + 1, at + 3), 16) : ascii.charCodeAt(at);
    if (isEscape) at += 2;
  }
  return bytes.subarray(0, length);
}

export function fieldPairs(fields: Fields): [name: string, value: string][] {
  return Object.entries(fields).flatMap(([name, values]) =>
    [values].flat().map((value): [string, string] => [name, value]),
  );
}
