import { printable } from "../core/json/escape.ts";
import { Failure } from "./failure.ts";

const COLOURS = { red: 31, green: 32, yellow: 33, cyan: 36, dim: 2 };
const PIECE_LENGTH = 64 * 1024;

export interface Line {
  text: string;
  colour?: keyof typeof COLOURS;
}

let isColourRefused = false;

/** For `--no-color`, which outranks the environment. */
export function refuseColour(): void {
  isColourRefused = true;
}

function wantsColour(): boolean {
  if (isColourRefused) return false;
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  if (FORCE_COLOR) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return !NO_COLOR && TERM !== "dumb" && process.stdout.isTTY === true;
}

// A failed write is also reported to its callback, and unheard here it would end the process.
process.stdout.on("error", () => {});

/** Escapes nothing. Resolves to false if the reader has gone. */
export function write(data: string | Uint8Array): Promise<boolean> {
  return new Promise((resolve, reject) => {
    process.stdout.write(data, (error?: NodeJS.ErrnoException | null) => {
      if (!error || error.code === "EPIPE") resolve(!error);
      else reject(new Failure(`The output cannot be written: ${error.message}.`));
    });
  });
}

/** Writes to standard output at the reader's pace. Resolves to false if the reader has gone, as `head` does. */
export async function print(lines: Iterable<Line>): Promise<boolean> {
  const coloured = wantsColour();
  let piece = "";
  for (const { text, colour } of lines) {
    piece += coloured && colour ? `\x1b[${COLOURS[colour]}m${printable(text)}\x1b[0m\n` : `${printable(text)}\n`;
    if (piece.length < PIECE_LENGTH) continue;
    if (!(await write(piece))) return false;
    piece = "";
  }
  return write(piece);
}

export function warn(message: string): void {
  console.error(message.split("\n").map(printable).join("\n"));
}
