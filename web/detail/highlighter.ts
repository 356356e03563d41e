import { createHighlighterCoreSync } from "shiki/core";
import { createJavaScriptRegexEngine } from "shiki/engine/javascript";
import json from "shiki/langs/json.mjs";
import xml from "shiki/langs/xml.mjs";
import dark from "shiki/themes/github-dark-default.mjs";
import light from "shiki/themes/github-light-default.mjs";

interface Token {
  text: string;
  /** A CSS colour that follows the theme. */
  colour: string;
}

export type Language = "json" | "xml";

const highlighter = createHighlighterCoreSync({
  engine: createJavaScriptRegexEngine(),
  langs: [json, xml],
  themes: [light, dark],
});

const KEY = /^"(?:[^"\\]|\\.)*":/;

/** One line of indented text on its own, so that a body of any length costs only its lines in view. */
export function highlight(line: string, lang: Language): Token[] {
  const themes = { light: "github-light-default", dark: "github-dark-default" };
  const grammarContextCode = lang === "json" ? contextOf(line) : undefined;
  return highlighter
    .codeToTokensWithThemes(line, { lang, themes, grammarContextCode, tokenizeTimeLimit: 0 })
    .flat()
    .map(({ content, variants }) => ({
      text: content,
      colour: `light-dark(${variants.light?.color}, ${variants.dark?.color})`,
    }));
}

/** The shortest JSON after which the line is in its place. */
function contextOf(line: string): string {
  if (KEY.test(line)) return "{";
  if (line.startsWith("}")) return "[{";
  return line.startsWith("]") ? "[[" : "[";
}
