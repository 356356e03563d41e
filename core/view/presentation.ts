import type { Content } from "../body/document.ts";
import { fieldPairs } from "../body/fields.ts";
import type { Part } from "../body/multipart.ts";
import { readBody } from "../body/read-body.ts";
import { indentXml } from "../body/xml.ts";
import { indentJson, type Line } from "../json/indent.ts";
import type { BodyKind } from "../wire/request.ts";
import { toBoundary } from "./marks.ts";
import { MAX_ROWS, type Paged, toPages } from "./paged.ts";

/** `number` is missing on the later pieces of a line too long to draw at once. */
type NumberedLine = Line & { number?: number; cut?: boolean };

export interface Listing {
  lines: Paged<NumberedLine>;
  truncated: boolean;
}

/** Everything the dashboard draws for one body. */
export interface Presentation {
  kind: BodyKind;
  error: string | null;
  text?: string;
  raw?: Listing;
  pretty?: Listing;
  fields?: Paged<[name: string, value: string]>;
  parts?: Part[];
}

const PIECE_LENGTH = 2000;

export function presentBody({ bytes, contentType }: Content, maxRows = MAX_ROWS): Presentation {
  const body = readBody(bytes, contentType);
  const presentation: Presentation = { kind: body.kind, error: body.error };
  if (body.kind === "json") presentation.pretty = listing(indentJson(body.text), maxRows);
  if (body.kind === "xml") presentation.pretty = listing(indentXml(body.text), maxRows);
  if (body.kind === "form") presentation.fields = toPages(fieldPairs(body.fields).slice(0, maxRows));
  if (body.kind === "multipart") presentation.parts = body.parts;
  if ("text" in body) {
    const lines = body.text.split(/\r?\n/, maxRows + 1).map((text) => ({ depth: 0, text }));
    presentation.text = body.text;
    presentation.raw = listing(lines, maxRows);
  }
  return presentation;
}

function listing(lines: Line[], maxRows: number): Listing {
  const pieces: NumberedLine[] = [];
  lines.slice(0, maxRows + 1).forEach(({ depth, text }, index) => {
    const cut = text.length > PIECE_LENGTH || undefined;
    for (let start = 0; start === 0 || start < text.length; start += PIECE_LENGTH) {
      const piece = text.slice(toBoundary(text, start), toBoundary(text, start + PIECE_LENGTH));
      pieces.push({ depth, text: piece, number: start === 0 ? index + 1 : undefined, cut });
    }
  });
  return { lines: toPages(pieces.slice(0, maxRows)), truncated: pieces.length > maxRows };
}
