/** With JSON's escapes, for whatever `pattern` finds. */
export function escapeCharacters(text: string, pattern: RegExp): string {
  return text.replace(pattern, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** What a terminal would obey, what would reorder a line, and what would hide in one. */
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\u200b\u2028\u2029\u2060\ufeff]/gu;

/** For a terminal. The escapes are JSON's, so a line of JSON keeps its meaning. */
export const printable = (line: string): string => escapeCharacters(line, UNPRINTABLE);
