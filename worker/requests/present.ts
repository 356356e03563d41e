import { parseFields } from "../../core/body/fields.ts";
import type { Body } from "../../core/body/read-body.ts";
import { MAX_INLINE_BODY_BYTES } from "../../core/wire/limits.ts";
import type { CapturedRequest, RequestSummary, Subject } from "../../core/wire/request.ts";
import { inspectStored, plainJsonOf } from "../bodies/inspect.ts";
import { unpackBody } from "../bodies/storage.ts";
import type { RequestRow } from "../db/schema.ts";
import { iso } from "../time.ts";
import { unpackReply } from "./reply.ts";

type SummaryRow = Omit<RequestRow, "headers" | "reply_detail" | "body">;

export function isOmitted(row: SummaryRow): boolean {
  return Math.max(row.body_size, row.decoded_size ?? 0) > MAX_INLINE_BODY_BYTES;
}

export function withoutOmittedBody<Row extends RequestRow>(row: Row): Row {
  return isOmitted(row) ? { ...row, body: "" } : row;
}

function presentSubject({ subject_id, subject_path }: SummaryRow): Subject | null {
  return subject_id === null ? null : { path: subject_path as string, id: subject_id };
}

export function presentSummary(row: SummaryRow): RequestSummary {
  return {
    id: row.id,
    seq: row.seq,
    method: row.method,
    path: row.path,
    query: row.query,
    query_params: parseFields(row.query),
    body_kind: row.body_kind,
    body_size: row.body_size,
    body_error: row.body_error,
    preview: row.preview,
    received_at: iso(row.received_at),
    ip: row.ip,
    response_status: row.response_status,
    provider: row.provider,
    event_type: row.event_type,
    subject: presentSubject(row),
    drift: JSON.parse(row.drift),
    signature: { status: row.signature_status, reason: row.signature_reason },
    rejected: row.rejected,
    duplicate_of: row.duplicate_of,
    handshake:
      row.handshake_provider === null ? null : { provider: row.handshake_provider, confirm_url: row.confirm_url },
    reply: row.reply && JSON.parse(row.reply),
    published: row.published,
    imported: row.original_id !== null,
  };
}

function bodyJson(body: Body): string {
  if (body.kind === "json") return body.text.trim();
  if (body.kind === "form") return JSON.stringify(body.fields);
  return "text" in body ? JSON.stringify(body.text) : "null";
}

/** A request as JSON text. A JSON body is spliced in as the sender wrote it, so no number is rounded or respelled. */
export async function requestJson(row: RequestRow, { isWhole = false, view = "full" } = {}): Promise<string> {
  const headers: Record<string, string> = JSON.parse(row.headers);
  const bytes = isOmitted(row) && !isWhole ? null : unpackBody(row);
  const rest: Omit<CapturedRequest, "body" | "body_base64"> = {
    ...presentSummary(row),
    reply: unpackReply(row),
    original_id: row.original_id,
    headers,
    body_omitted: bytes === null,
  };
  const body =
    bytes && view === "full" ? (plainJsonOf(row)?.trim() ?? bodyJson((await inspectStored(row)).body)) : "null";
  const base64 = bytes ? `"${bytes.toString("base64")}"` : "null";
  return `${JSON.stringify(rest).slice(0, -1)},"body_base64":${base64},"body":${body}}`;
}
