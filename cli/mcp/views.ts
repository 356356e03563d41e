import { type Content, sizeAndHash, structureOf } from "../../core/body/document.ts";
import { fieldPairs } from "../../core/body/fields.ts";
import { readBody } from "../../core/body/read-body.ts";
import { type BodyDiff, remarksOn } from "../../core/diff/bodies.ts";
import { reportOf } from "../../core/diff/entries.ts";
import { stringifyJson } from "../../core/json/stringify.ts";
import type { JsonValue } from "../../core/json/value.ts";
import { compilePatterns } from "../../core/path/patterns.ts";
import { select } from "../../core/path/select.ts";
import { summaryOf } from "../../core/view/diff-text.ts";
import { isCredential, MASK } from "../../core/view/envelope.ts";
import type { CapturedRequest, Fields, RequestSummary } from "../../core/wire/request.ts";
import { maskEntry, maskFields } from "./mask.ts";
import { fitText, fitting, ROOM, shorten, sizeOf } from "./result.ts";

interface BodyPart {
  path?: string;
  offset?: number;
}

const LABEL_ROOM = 300;
const FIELDS_ROOM = 5000;
const VALUE_ROOM = 1000;

const label = (text: string | null) => text && shorten(text, LABEL_ROOM);

/** The preview is left out, since it is raw text that cannot be masked. */
export function summaryView(request: RequestSummary): object {
  const { seq, received_at, method, path, provider, event_type, subject, body_kind, body_size, reply } = request;
  return {
    ...{ seq, received_at, method: label(method), path: label(path), provider, event_type: label(event_type) },
    ...{ subject: subject && label(subject.id), body_kind, body_size, signature: request.signature.status },
    rejected: request.rejected || undefined,
    duplicate_of: request.duplicate_of ?? undefined,
    has_drift: request.drift.length > 0,
    reply_status: reply?.status,
  };
}

export function fieldsView(fields: Fields): string[] {
  const all = fieldPairs(fields).map(([name, value]) => label(`${name}: ${isCredential(name) ? MASK : value}`) ?? "");
  const shown = fitting(all, FIELDS_ROOM);
  return shown.length < all.length ? [...shown, `(${all.length - shown.length} more)`] : shown;
}

async function documentOf({ bytes, contentType }: Content): Promise<JsonValue> {
  const body = readBody(bytes, contentType);
  if (body.kind === "binary") return sizeAndHash(bytes);
  return (await structureOf(body)) ?? ("text" in body ? body.text : null);
}

/** A body that is too long comes as parts of its JSON text. */
export async function requestView(request: CapturedRequest, content: Content, { path, offset = 0 }: BodyPart) {
  const document = maskFields(await documentOf(content));
  const body = path ? select(document, compilePatterns([path])) : document;
  const head = {
    ...summaryView(request),
    query: fieldsView(request.query_params),
    headers: fieldsView(request.headers),
    body_error: label(request.body_error) ?? undefined,
  };
  const text = stringifyJson(body);
  if (offset === 0 && text.length <= ROOM && sizeOf(body) <= ROOM) return { ...head, body };
  const body_part = fitText(text.slice(offset), ROOM);
  const end = offset + body_part.length;
  return { ...head, body_part, body_length: text.length, next_offset: end < text.length ? end : null };
}

function valueView(value: JsonValue | undefined): JsonValue | undefined {
  if (value === undefined || sizeOf(value) <= VALUE_ROOM) return value;
  return shorten(typeof value === "string" ? value : stringifyJson(value), VALUE_ROOM);
}

export function diffView(bodies: BodyDiff, offset: number): object {
  const report = reportOf(bodies.delta, bodies.ignored);
  // No entry is shorter than 20 characters, so the rest need not be looked at.
  const candidates = report.entries.slice(offset, offset + ROOM / 20).map(maskEntry);
  const entries = fitting(
    candidates.map(({ type, path, from, oldValue, newValue }) => ({
      ...{ type, path: label(path), from: from && label(from) },
      ...{ oldValue: valueView(oldValue), newValue: valueView(newValue) },
    })),
  );
  const end = offset + entries.length;
  return {
    summary: summaryOf(report),
    compared_by: bodies.by,
    remarks: remarksOn(bodies).map(label),
    entries,
    next_offset: end < report.entries.length ? end : null,
  };
}
