import type { JsonError } from "../json/json-error.ts";
import { readJson } from "../json/parse.ts";
import type { JsonValue } from "../json/value.ts";
import type { Fields } from "../wire/request.ts";
import { decodeText } from "./decode-text.ts";
import { parseFields } from "./fields.ts";
import { type HeaderValue, parseHeaderValue } from "./header-value.ts";
import { openingBoundary, type Part, parseMultipart } from "./multipart.ts";
import { readXml } from "./xml.ts";

type Content =
  | { kind: "json"; text: string; value: JsonValue }
  | { kind: "form"; text: string; fields: Fields }
  | { kind: "xml"; text: string }
  | { kind: "text"; text: string }
  | { kind: "multipart"; parts: Part[] }
  | { kind: "binary" }
  | { kind: "empty" };

/** `error` says why the body could not be read as it was declared. */
export type Body = Content & { error: string | null };

interface ReadOptions {
  /** These are only the first bytes. The kind is judged from them, and a JSON body's `value` is null. */
  partial?: boolean;
  /** Keep the spelling of numbers and the order of keys, for display. */
  verbatim?: boolean;
}

interface TextKind {
  label: string;
  mediaType: RegExp;
  /** Whether to try the text as this kind. */
  suits(text: string, declared: boolean, mediaType: string): boolean;
  /** Throws the reason that the text is not of this kind. */
  read(text: string, type: HeaderValue, options: ReadOptions): Content;
}

const TEXT_KINDS: TextKind[] = [
  {
    label: "JSON",
    mediaType: /[/+-]json$/,
    suits: (text, declared) => declared || /^\s*[{[]/.test(text),
    read: (text, _, { partial, verbatim }) => ({
      kind: "json",
      text,
      value: partial ? checkJsonStart(text) : readJson(text, { verbatim }),
    }),
  },
  {
    label: "XML",
    mediaType: /[/+]xml$/,
    suits: (text, declared, mediaType) =>
      /^\s*<(?!html|!doctype html)[?!\p{L}_]/iu.test(text) ? mediaType !== "text/html" : declared,
    read: (text, _, { partial }) => {
      if (!partial || !/^\s*</.test(text)) readXml(text);
      return { kind: "xml", text };
    },
  },
  {
    label: "form data",
    mediaType: /x-www-form-urlencoded$/,
    // curl -d declares a form whatever it sends.
    suits: (text, declared, mediaType) =>
      declared ? /^(?!\s*[{[<]).*=|^[\w%+.&-]+$/s.test(text) : mediaType === "" && looksLikeForm(text),
    read: (text, type) => ({ kind: "form", text, fields: parseFields(text, type.parameters.get("charset")) }),
  },
];

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that text does not hold
const CONTROL_CHARACTER = /[\x00-\x08\x0e-\x1a\x1c-\x1f]/;
const JSON_START_LENGTH = 4096;
const LONGEST_JSON_TOKEN = "\\u0000".length;

/** Judges a body by its content as well as its declared type. `Content-Encoding` must already be undone. */
export function readBody(bytes: Uint8Array, contentType: string | undefined, options: ReadOptions = {}): Body {
  if (bytes.length === 0) return { kind: "empty", error: null };
  const type = parseHeaderValue(contentType);
  const multipart = readMultipart(bytes, type, options.partial === true);
  if (Array.isArray(multipart)) return { kind: "multipart", parts: multipart, error: null };

  const declaresText = type.value.startsWith("text/") || TEXT_KINDS.some((kind) => kind.mediaType.test(type.value));
  const decoded = decodeText(bytes, contentType, options.partial);
  const { text } = decoded;
  if (text === null) return { kind: "binary", error: multipart ?? (declaresText ? decoded.error : null) };

  let error = multipart ?? decoded.error;
  for (const kind of TEXT_KINDS) {
    const declared = kind.mediaType.test(type.value);
    if (!kind.suits(text, declared, type.value)) continue;
    try {
      return { ...kind.read(text, type, options), error };
    } catch (cause) {
      if (declared || text.startsWith('{"'))
        error ??= `The body is not valid ${kind.label}. ${(cause as Error).message}.`;
    }
  }
  const isBinary = declaresText ? text.includes("\0") : CONTROL_CHARACTER.test(text);
  return isBinary ? { kind: "binary", error } : { kind: "text", text, error };
}

/** The parts, or why a body declared as multipart has none, or null for any other body. */
function readMultipart(bytes: Uint8Array, type: HeaderValue, partial: boolean): Part[] | string | null {
  const declared = type.value.startsWith("multipart/");
  const boundary = (declared && type.parameters.get("boundary")) || openingBoundary(bytes);
  let problem = "it declares no boundary";
  try {
    if (boundary) return parseMultipart(bytes, boundary, partial);
  } catch (cause) {
    problem = (cause as Error).message;
  }
  return declared ? `The body cannot be read as multipart: ${problem}.` : null;
}

function looksLikeForm(text: string): boolean {
  return /=[^&]/.test(text) && text.split("&").every((pair) => /^[\w.%+[\]-]+=[^\s=]*$/.test(pair));
}

/** The start of a document is sound if it fails only where it was cut. */
function checkJsonStart(text: string): null {
  const start = text.slice(0, JSON_START_LENGTH);
  try {
    readJson(start, {});
  } catch (error) {
    if ((error as JsonError).offset < start.length - LONGEST_JSON_TOKEN) throw error;
  }
  return null;
}
