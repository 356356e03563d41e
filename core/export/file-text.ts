import { ImportError } from "./import-error.ts";

/** Room for the largest body with its quotes and line breaks escaped, or for the answer that a browser saved. */
const MAX_RECORD_LENGTH = 100_000_000;

function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** Windows PowerShell saves a command's output as UTF-16. */
function charsetOf([first, second]: Uint8Array): string {
  if (first === 0xfe || first === 0) return "utf-16be";
  return first === 0xff || second === 0 ? "utf-16le" : "utf-8";
}

/** It takes two bytes to tell the charset, and a pipe may give one. */
async function* withLongerStart(parts: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let start: Uint8Array | undefined = new Uint8Array();
  for await (const part of parts) {
    const joined: Uint8Array = start?.length ? Uint8Array.from([...start, ...part]) : part;
    start = start && joined.length < 2 ? joined : undefined;
    if (!start) yield joined;
  }
  if (start) yield start;
}

/** A character that the end of the file cuts in two is dropped: the reader notices the cut. */
export async function* decodeFile(parts: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let line = 1;
  for await (const part of withLongerStart(parts)) {
    decoder ??= new TextDecoder(charsetOf(part), { fatal: true });
    let text: string;
    try {
      text = decoder.decode(part, { stream: true });
    } catch {
      // The part may open with the end of a character.
      const lenient = new TextDecoder(decoder.encoding).decode(part).replace(/^\ufffd+/, "");
      line += countLines(lenient.slice(0, Math.max(0, lenient.indexOf("\ufffd"))));
      throw new ImportError(`Line ${line} is not valid ${decoder.encoding.toUpperCase()}. Save the file as UTF-8.`);
    }
    line += countLines(text);
    yield text;
  }
}

export function bounded(record: string, place: string): string {
  if (record.length <= MAX_RECORD_LENGTH) return record;
  throw new ImportError(`${place} is longer than the limit of ${MAX_RECORD_LENGTH} characters.`);
}

export function parseRecord(text: string, place: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new ImportError(`${place} is not valid JSON.`);
  }
}
