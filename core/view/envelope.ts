import { mergeKeys } from "../diff/merge-keys.ts";
import type { CapturedRequest, Fields } from "../wire/request.ts";

/** A difference outside the body. A side is missing where the request lacks it. */
export interface EnvelopeChange {
  part: "method" | "path" | "query" | "header";
  name?: string;
  before?: string;
  after?: string;
}

type Envelope = Pick<CapturedRequest, "method" | "path" | "query_params" | "headers">;

const CREDENTIAL =
  /authori[sz]ation|cookie|token|secret|passw(or)?d|credential|jwt|session|(api|access|private|auth)[-_.]?key|(^|[-_.])(auth|key|pass|pwd)$|^(code|sig)$/i;
const NOT_CREDENTIAL = /idempotency/i;

export const MASK = "••••••••";

/** Whether a header or query parameter of this name is masked until revealed. */
export function isCredential(name: string): boolean {
  return CREDENTIAL.test(name) && !NOT_CREDENTIAL.test(name);
}

export function compareEnvelopes(before: Envelope, after: Envelope): EnvelopeChange[] {
  const changes: EnvelopeChange[] = [
    { part: "method", before: before.method, after: after.method },
    { part: "path", before: before.path || "/", after: after.path || "/" },
    ...sideBySide("query", before.query_params, after.query_params),
    ...sideBySide("header", before.headers, after.headers),
  ];
  return changes.filter((change) => change.before !== change.after);
}

function sideBySide(part: EnvelopeChange["part"], before: Fields, after: Fields): EnvelopeChange[] {
  const read = (fields: Fields, name: string) => {
    const value = Object.hasOwn(fields, name) ? fields[name] : undefined;
    return Array.isArray(value) ? JSON.stringify(value) : value;
  };
  return mergeKeys(before, after).map((name) => ({ part, name, before: read(before, name), after: read(after, name) }));
}
