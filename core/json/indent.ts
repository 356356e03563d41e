/** One line of an indented document. Depth is a number so that deep nesting costs no more than shallow. */
export interface Line {
  depth: number;
  text: string;
}

/** Breaks valid JSON text into lines. Only white space changes: digits, escapes and repeated keys stay as sent. */
export function indentJson(json: string): Line[] {
  const lines: Line[] = [];
  const token = /["{}[\],:]|[^\s"{}[\],:]+/g;
  let depth = 0;
  let text = "";
  let justOpened = false;

  for (let match = token.exec(json); match; match = token.exec(json)) {
    let piece = match[0];
    if (piece === '"') {
      token.lastIndex = endOfString(json, match.index);
      piece = json.slice(match.index, token.lastIndex);
    }
    const closes = piece === "}" || piece === "]";
    if (justOpened !== closes) {
      lines.push({ depth, text });
      text = "";
      depth += closes ? -1 : 1;
    }
    justOpened = piece === "{" || piece === "[";
    text += piece === ":" ? ": " : piece;
    if (piece === ",") {
      lines.push({ depth, text });
      text = "";
    }
  }
  lines.push({ depth, text });
  return lines;
}

function endOfString(json: string, start: number): number {
  let at = start + 1;
  while (at < json.length && json[at] !== '"') at += json[at] === "\\" ? 2 : 1;
  return at + 1;
}
