import { stringifyJson } from "../json/stringify.ts";
import type { CapturedRequest } from "../wire/request.ts";

/** Excel holds 32,767 characters in a cell, and starts a new row with the rest. */
const MAX_CELL_LENGTH = 32_000;

/** Where a comma is the decimal mark, a spreadsheet splits at semicolons and line ends even inside these quotes. */
const FORMULA_START = /^(?=[\t\r]|[\s\p{Cc}]*[=+\-@＝＋－＠])|(?<=[;\t\r\n])(?="*[=+\-@＝＋－＠])/gu;

type Cell = string | number | boolean | null | undefined;

const defused = (text: string): string => text.replace(FORMULA_START, "'");

/** Undefined for a body that has no text here: binary, multipart or large. */
function bodyText({ body, body_kind, body_omitted }: CapturedRequest): string | undefined {
  if (body_omitted || body_kind === "binary" || body_kind === "multipart") return undefined;
  return body_kind === "json" || body_kind === "form" ? stringifyJson(body) : String(body ?? "");
}

const COLUMNS: Record<string, (request: CapturedRequest, body: string | undefined) => Cell> = {
  seq: ({ seq }) => seq,
  id: ({ id }) => id,
  received_at: ({ received_at }) => received_at,
  method: ({ method }) => method,
  path: ({ path }) => path,
  query: ({ query }) => query,
  ip: ({ ip }) => ip,
  provider: ({ provider }) => provider,
  event_type: ({ event_type }) => event_type,
  subject: ({ subject }) => subject?.id,
  response_status: ({ response_status }) => response_status,
  rejected: ({ rejected }) => rejected,
  reply_status: ({ reply }) => reply?.status,
  headers: ({ headers }) => stringifyJson(headers),
  body_kind: ({ body_kind }) => body_kind,
  body_size: ({ body_size }) => body_size,
  body_truncated: (_, body) => body === undefined || defused(body).length > MAX_CELL_LENGTH,
  body: ({ preview }, body) => body ?? preview,
};

function cellOf(value: Cell): string {
  const text = defused(String(value ?? ""))
    .slice(0, MAX_CELL_LENGTH)
    .replace(/\p{Cs}$/u, "");
  return /[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180, after the byte-order mark without which Excel does not read UTF-8. */
export async function* writeCsv(requests: AsyncIterable<CapturedRequest>): AsyncGenerator<string> {
  yield `\ufeff${Object.keys(COLUMNS).join(",")}\r\n`;
  for await (const request of requests) {
    const body = bodyText(request);
    const cells = Object.values(COLUMNS).map((column) => cellOf(column(request, body)));
    yield `${cells.join(",")}\r\n`;
  }
}
