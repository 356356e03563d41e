import { structureOf } from "../../core/body/document.ts";
import { parseFields } from "../../core/body/fields.ts";
import { parseJson } from "../../core/json/parse.ts";
import type { JsonValue } from "../../core/json/value.ts";
import type { Inspection } from "./inspect.ts";

/** The value that paths lead into. Of a body that is read in part, it holds the fields that are whole. */
export async function documentOf({ body, isPartial }: Inspection): Promise<JsonValue | undefined> {
  if (!isPartial) return structureOf(body);
  if (body.kind === "json") return parseStart(body.text);
  if (body.kind === "form") return parseFields(body.text.slice(0, body.text.lastIndexOf("&") + 1));
  return body.kind === "xml" ? undefined : structureOf(body);
}

/** Cuts the text after its last whole value, and closes what is open there. */
function parseStart(text: string): JsonValue | undefined {
  const closers: string[] = [];
  let end = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (inString) {
      if (character === "\\") at++;
      else inString = character !== '"';
    } else if (character === '"') inString = true;
    else if (character === ",") end = at;
    else if (character === "{" || character === "[") {
      closers.push(character === "{" ? "}" : "]");
      end = at + 1;
    } else if (character === "}" || character === "]") {
      closers.pop();
      end = at + 1;
    }
  }
  try {
    return parseJson(text.slice(0, end) + closers.reverse().join(""));
  } catch {
    // Capture judged the body by its first few thousand characters.
    return undefined;
  }
}
