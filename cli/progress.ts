const REDRAW_MS = 100;
const ERASE_LINE = "\r\x1b[K";

interface Progress {
  show(text: string): void;
  clear(): void;
}

/** One line on standard error that is written over. Undefined where that is no terminal. */
export function openProgress(): Progress | undefined {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return undefined;
  let shownAt = 0;
  return {
    show(text) {
      if (Date.now() - shownAt < REDRAW_MS) return;
      shownAt = Date.now();
      process.stderr.write(ERASE_LINE + text);
    },
    clear: () => void process.stderr.write(ERASE_LINE),
  };
}

export function countOf(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;
}
