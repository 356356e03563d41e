/** One word for a POSIX shell. Control characters are spelled out, so that pasting it cannot drive the terminal. */
export function shellWord(text: string): string {
  if (/^[\w@%+:,./-]+$/.test(text)) return text;
  return `'${text.replaceAll("'", "'\\''").replace(/[^\P{Cc}\n]+/gu, (run) => `'"$(printf '${octal(run)}')"'`)}'`;
}

function octal(text: string): string {
  return Array.from(new TextEncoder().encode(text), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
}
