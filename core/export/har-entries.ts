import * as z from "zod";
import { bounded, parseRecord } from "./file-text.ts";
import { checkRecord } from "./found.ts";
import { ImportError } from "./import-error.ts";

const ENTRIES_DEPTH = 3;
const frameSchema = z.object({ log: z.object({ entries: z.array(z.unknown()) }) });

/** The items of `log.entries`, one in memory at a time. What surrounds them is checked at the end. */
export async function* harEntries(texts: AsyncIterable<string>): AsyncGenerator<[entry: unknown, place: string]> {
  let frame = "";
  let entry = "";
  let isInEntries = false;
  let [depth, count, line, entryLine] = [0, 0, 1, 0];
  let [isInString, isEscaped] = [false, false];
  let lastKey = "";
  const place = () => `Entry ${count + 1} (line ${entryLine || line})`;

  for await (const text of texts) {
    let from = 0;
    for (let at = 0; at < text.length; at++) {
      const character = text[at] as string;
      if (character === "\n") line++;
      if (isInString) {
        isInString = isEscaped || character !== '"';
        isEscaped = !isEscaped && character === "\\";
        if (isInString && depth < ENTRIES_DEPTH) lastKey += character;
      } else if (isInEntries && depth === ENTRIES_DEPTH && (character === "," || character === "]")) {
        entry += text.slice(from, at);
        isInEntries = character === ",";
        from = isInEntries ? at + 1 : at;
        if (!isInEntries) depth--;
        if (isInEntries || count > 0 || entry.trim() !== "") yield [parseRecord(entry, place()), place()];
        [entry, entryLine] = ["", 0];
        count++;
      } else if (character === '"') [isInString, lastKey] = [true, ""];
      else if (character === "}" || character === "]") depth--;
      else if (character === "{" || character === "[") {
        depth++;
        if (isInEntries) entryLine ||= line;
        else if (depth === ENTRIES_DEPTH && character === "[" && lastKey === "entries") {
          frame += text.slice(from, at + 1);
          [isInEntries, from] = [true, at + 1];
        }
      }
    }
    if (isInEntries) entry = bounded(entry + text.slice(from), place());
    else frame = bounded(frame + text.slice(from), "The text around the entries");
  }
  if (isInEntries) throw new ImportError(`${place()} is cut off, or lacks a closing quote or bracket.`);
  checkRecord(frameSchema, parseRecord(frame, "The text around the entries"), "The file");
}
