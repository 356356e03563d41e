import { type Decode, decoderFor, decodeUtf8 } from "./charsets.ts";
import { parseHeaderValue } from "./header-value.ts";
import { toHex } from "./hex.ts";

interface DecodedText {
  /** Null when the bytes are not text. */
  text: string | null;
  error: string | null;
}

/** Byte-order marks, then the zero bytes that give away unmarked JSON or XML in a wide charset. */
const MARKS: [start: RegExp, charset: string][] = [
  [/^efbbbf/, "UTF-8"],
  [/^(fffe0000|(7b|5b|3c)000000[0-7].000000)/, "UTF-32LE"],
  [/^(0000feff|000000(7b|5b|3c)000000[0-7].)/, "UTF-32BE"],
  [/^(fffe|(7b|5b|3c)00[0-7].00)/, "UTF-16LE"],
  [/^(feff|00(7b|5b|3c)00[0-7].)/, "UTF-16BE"],
];
const LESS_THAN = 0x3c;
const XML_ENCODING = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)["']/;

/** The charset is the one the bytes mark, else the one declared, else UTF-8. A legacy one is never guessed. */
export function decodeText(bytes: Uint8Array, contentType: string | undefined, partial = false): DecodedText {
  const read = (decode: Decode | undefined) => decode?.(bytes, partial)?.replace(/^\ufeff/, "") ?? null;
  const charset = markedCharset(bytes) || declaredCharset(bytes, contentType);
  if (!charset) {
    const text = read(decodeUtf8);
    return { text, error: text === null ? "The body is not valid UTF-8, and declares no other charset." : null };
  }
  const decode = decoderFor(charset);
  const text = read(decode);
  if (text !== null) return { text, error: null };
  const problem = decode ? `The body is not valid ${charset}` : `The charset "${charset.slice(0, 40)}" is not known`;
  const fallback = read(decodeUtf8);
  return { text: fallback, error: fallback === null ? `${problem}.` : `${problem}, so it was read as UTF-8.` };
}

/** None opens with an ASCII character that a byte other than zero follows. */
function markedCharset(bytes: Uint8Array): string | undefined {
  if (bytes[0] && (bytes[0] as number) < 0x80 && bytes[1]) return undefined;
  const start = toHex(bytes.subarray(0, 8));
  return MARKS.find(([mark]) => mark.test(start))?.[1];
}

/** JSON or XML that can be read as ASCII is not in a wide charset, whatever it says: .NET often writes that. */
function declaredCharset(bytes: Uint8Array, contentType: string | undefined): string | undefined {
  const start = () => String.fromCharCode(...bytes.subarray(0, 120));
  const inHeader = parseHeaderValue(contentType).parameters.get("charset");
  const declared = inHeader || (bytes[0] === LESS_THAN ? XML_ENCODING.exec(start())?.[1] : undefined);
  return /^utf-?(16|32)/i.test(declared ?? "") && /^[{[<][\s!-~]{3}/.test(start()) ? undefined : declared;
}
