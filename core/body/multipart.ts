import { parseFields } from "./fields.ts";
import { parseHeaderValue } from "./header-value.ts";

export interface Part {
  name: string | null;
  filename: string | null;
  contentType: string | null;
  bytes: Uint8Array;
}

export const MAX_PARTS = 1000;
const MAX_PART_HEAD_BYTES = 16 * 1024;
const LF = 0x0a;
const CR = 0x0d;
const DASH = 0x2d;

/** The boundary that a body opens with, for senders that declare none. */
export function openingBoundary(bytes: Uint8Array): string | undefined {
  if (![CR, LF, DASH].includes(bytes[0] as number)) return undefined;
  const start = String.fromCharCode(...bytes.subarray(0, 240));
  return /^(?:\r?\n)?--([^\r\n]{1,200})\r?\ncontent-(?:disposition|type):/i.exec(start)?.[1];
}

/** Lines may end in CRLF or LF. With `partial`, the closing boundary may be missing. Throws the reason it failed. */
export function parseMultipart(bytes: Uint8Array, boundary: string, partial: boolean): Part[] {
  const delimiter = new TextEncoder().encode(`--${boundary}`);
  const parts: Part[] = [];
  let partStart = -1;

  for (let line = 0; line < bytes.length; line = nextLine(bytes, line)) {
    if (bytes[line] !== DASH || !delimiter.every((byte, at) => bytes[line + at] === byte)) continue;
    const rest = line + delimiter.length;
    const closes = bytes[rest] === DASH && bytes[rest + 1] === DASH;
    if (!isBlank(bytes.subarray(closes ? rest + 2 : rest, nextLine(bytes, line)))) continue;

    if (partStart !== -1) {
      if (parts.length === MAX_PARTS) throw new Error(`it has more than ${MAX_PARTS} parts`);
      // The break before a boundary belongs to it. Under LF line ends, a final CR is the part's own.
      const usesCrlf = bytes[partStart - 2] === CR && bytes[line - 2] === CR;
      parts.push(readPart(bytes.subarray(partStart, line - (usesCrlf ? 2 : 1))));
    }
    if (closes) return parts;
    partStart = nextLine(bytes, line);
  }
  if (partStart === -1) throw new Error("its boundary never appears");
  if (!partial) throw new Error("its closing boundary is missing");
  return parts;
}

function nextLine(bytes: Uint8Array, from: number): number {
  return bytes.indexOf(LF, from) + 1 || bytes.length;
}

function isBlank(bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte === LF || byte === CR || byte === 0x20 || byte === 0x09);
}

function readPart(bytes: Uint8Array): Part {
  let headEnd = 0;
  while (!isBlank(bytes.subarray(headEnd, nextLine(bytes, headEnd)))) {
    headEnd = nextLine(bytes, headEnd);
    if (headEnd > MAX_PART_HEAD_BYTES) throw new Error("a part's headers are longer than 16 KB");
  }
  const head = new TextDecoder().decode(bytes.subarray(0, headEnd)).replace(/\r?\n[ \t]/g, " ");
  // To `.` and the `m` flag, U+2028 in a file's name would end the line.
  const { parameters } = parseHeaderValue(/(?:^|\n)content-disposition:([^\r\n]*)/i.exec(head)?.[1]);
  return {
    name: parameters.get("name") ?? null,
    filename: extendedValue(parameters.get("filename*")) ?? parameters.get("filename") ?? null,
    contentType: /(?:^|\n)content-type:([^\r\n]*)/i.exec(head)?.[1]?.trim() ?? null,
    bytes: bytes.subarray(nextLine(bytes, headEnd)),
  };
}

/** RFC 8187: `UTF-8''na%C3%AFve.txt`. */
function extendedValue(value = ""): string | undefined {
  const [charset, , escaped] = value.split("'");
  return escaped && (parseFields(`=${escaped.replace(/[+&]/g, encodeURIComponent)}`, charset)[""] as string);
}
