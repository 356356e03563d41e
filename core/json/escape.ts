/** With JSON's escapes, for whatever `pattern` finds. */
export function escapeCharacters(text: string, pattern: RegExp): string {
  return text.replace(pattern, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
