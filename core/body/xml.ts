import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import type { Line } from "../json/indent.ts";

/** A document takes two levels of JSON for each of its own when it is compared. */
export const MAX_XML_DEPTH = 200;

const QUOTED = `"[^"]*"|'[^']*'`;
const DOCTYPE = `<!DOCTYPE[^"'[>]*(?:(?:${QUOTED})[^"'[>]*)*(?:\\[.*?\\]\\s*)?>`;
const TAG = `<[^"'>]*(?:(?:${QUOTED})[^"'>]*)*>`;
const TOKEN = new RegExp(`<!--.*?-->|<!\\[CDATA\\[.*?\\]\\]>|<\\?.*?\\?>|${DOCTYPE}|${TAG}|[^<]+`, "gs");

/** Entities from a DOCTYPE are left as written, never expanded or fetched. Throws the reason it failed. */
export function readXml(text: string): XmlElement {
  try {
    // The parser would do this itself, in time that grows with the square of the number of lines.
    const normalized = text.trimStart().replace(/\r\n?/g, "\n");
    const root = parseXml(normalized, { ignoreUndefinedEntities: true }).root as XmlElement;
    if (fits(root, MAX_XML_DEPTH)) return root;
  } catch (error) {
    // Anything else is the parser running out of stack.
    if (error instanceof XmlError) {
      const problem = error.message.split(/ \(line \d+|\n/, 1)[0] as string;
      const skipped = text.slice(0, text.length - text.trimStart().length).split(/\r\n?|\n/);
      const column = error.column + (error.line === 1 ? (skipped.at(-1) as string).length : 0);
      throw new Error(`${problem.slice(0, 120)} at line ${error.line + skipped.length - 1}, column ${column}`);
    }
  }
  throw new Error(`Nested more than ${MAX_XML_DEPTH} levels deep`);
}

function fits(element: XmlElement, depth: number): boolean {
  return depth > 0 && element.children.every((child) => !(child instanceof XmlElement) || fits(child, depth - 1));
}

/** Breaks well-formed XML into lines. An element that holds only text stays on one. */
export function indentXml(xml: string): Line[] {
  const tokens = xml.match(TOKEN) as string[];
  const lines: Line[] = [];
  let depth = 0;
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at] as string;
    if (token.startsWith("</")) lines.push({ depth: --depth, text: token });
    else if (/^<[^!?]/.test(token) && !token.endsWith("/>")) {
      const holdsText = /^(?:[^<]|<!\[)/.test(tokens[at + 1] as string);
      const end = at + (holdsText ? 2 : 1);
      if ((tokens[end] as string).startsWith("</")) {
        lines.push({ depth, text: tokens.slice(at, end + 1).join("") });
        at = end;
      } else lines.push({ depth: depth++, text: token });
    } else if (token.trim() !== "") lines.push({ depth, text: token.trim() });
  }
  return lines;
}
