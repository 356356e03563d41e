import { extname } from "node:path";
import { decodeText } from "../../core/body/decode-text.ts";
import type { Content } from "../../core/body/document.ts";
import { readXml } from "../../core/body/xml.ts";
import { placeOf } from "../../core/json/json-error.ts";
import { parseJson } from "../../core/json/parse.ts";
import { Failure } from "../failure.ts";

interface Format {
  label: string;
  contentType: string;
  extension: string;
  /** How a text plainly starts as this format. */
  start: RegExp;
  /** Throws the fault, with its line and column. */
  check(text: string): unknown;
}

const FORMATS: Format[] = [
  {
    label: "JSON",
    contentType: "application/json",
    extension: ".json",
    start: /^\s*(?:\{\s*(?:["'}]|\w+\s*:|$)|\[[\s[]*(?:["{]|-?[\d.]+\s*,|$))/,
    check: parseJson,
  },
  {
    label: "XML",
    contentType: "application/xml",
    extension: ".xml",
    start: /^\s*<(?:\?xml|(?!html)[\p{L}_][\p{L}\d_:.-]*[\s/>])/iu,
    check: readXml,
  },
];

/** These may start like JSON or XML and be neither. */
const TEXT_EXTENSIONS = [".txt", ".log", ".md", ".csv", ".html", ".htm", ".jsonl", ".ndjson"];
/** A form, and the line break that an editor puts after it. */
const SAVED_FORM = /^([\w.%+[\]-]+=[^\s=&]*&\S+)\r?\n$/;

/**
 * A file has no declared type, so its name and its start stand in. A request that is broken is still compared, as
 * text; a file that is broken is refused, because its owner can mend it.
 */
export function fileContent(bytes: Content["bytes"], path: string): Content {
  const extension = extname(path).toLowerCase();
  const { text } = decodeText(bytes, undefined);
  const readable = text ?? new TextDecoder().decode(bytes);
  const format = FORMATS.find((format) => format.extension === extension) ?? formatByStart(readable, extension);
  if (text === null) {
    if (!format && !TEXT_EXTENSIONS.includes(extension)) return { bytes, contentType: undefined };
    const { line, column } = placeOf(readable, readable.indexOf("\ufffd"));
    throw new Failure(`It cannot be decoded at line ${line}, column ${column}. Save it as UTF-8.`);
  }
  if (!format) {
    const bare = text === "" ? "" : SAVED_FORM.exec(text)?.[1];
    return { bytes: bare === undefined ? bytes : new TextEncoder().encode(bare), contentType: undefined };
  }
  try {
    format.check(text);
  } catch (error) {
    throw new Failure(`It is not valid ${format.label}. ${(error as Error).message}.`);
  }
  return { bytes, contentType: format.contentType };
}

function formatByStart(text: string, extension: string): Format | undefined {
  if (TEXT_EXTENSIONS.includes(extension) || isJsonLines(text)) return undefined;
  return FORMATS.find(({ start }) => start.test(text));
}

function isJsonLines(text: string): boolean {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  try {
    for (const line of lines) JSON.parse(line);
    return lines.length > 1;
  } catch {
    return false;
  }
}
