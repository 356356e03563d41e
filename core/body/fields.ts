import type { Fields } from "../wire/request.ts";
import { type Decode, decoderFor, decodeUtf8 } from "./charsets.ts";

/** Reads a query string or a form. An escape that cannot be decoded stays as written, so nothing is lost. */
export function parseFields(text: string, charset?: string): Fields {
  const decode = (charset && decoderFor(charset)) || decodeUtf8;
  const fields: Fields = Object.create(null);
  for (const pair of text.split("&")) {
    if (pair === "") continue;
    const cut = pair.includes("=") ? pair.indexOf("=") : pair.length;
    addField(fields, undoEscapes(pair.slice(0, cut), decode), undoEscapes(pair.slice(cut + 1), decode));
  }
  return fields;
}

/** A name's first value stands alone; from the second on they form an array. `fields` must have no prototype. */
export function addField<T>(fields: Record<string, T | T[]>, name: string, value: T): void {
  const earlier = fields[name];
  if (earlier === undefined) fields[name] = value;
  else if (Array.isArray(earlier)) earlier.push(value);
  else fields[name] = [earlier, value];
}

function undoEscapes(escaped: string, decode: Decode): string {
  const text = escaped.replaceAll("+", " ");
  if (!text.includes("%")) return text;
  // In charsets such as Shift_JIS a character's second byte can be an unescaped letter, so try the whole value first.
  const whole = /[\u0080-\uffff]/.test(text) ? null : decode(bytesOf(text));
  return whole ?? text.replace(/(?:%[0-9a-f]{2})+/gi, (run) => decode(bytesOf(run)) ?? run);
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
