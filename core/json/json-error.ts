/** Both count from 1. A line ends in LF, CRLF or CR. */
export function placeOf(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  let lineStart = 0;
  for (const ending = /\r\n?|\n/g; ending.test(text) && ending.lastIndex <= offset; line++)
    lineStart = ending.lastIndex;
  return { line, column: offset - lineStart + 1 };
}

export class JsonError extends SyntaxError {
  override readonly name = "JsonError";
  readonly offset: number;
  readonly line: number;
  readonly column: number;

  constructor(problem: string, text: string, offset: number) {
    const { line, column } = placeOf(text, offset);
    super(`${problem} at line ${line}, column ${column}`);
    this.offset = offset;
    this.line = line;
    this.column = column;
  }
}
