import type { JsonValue } from "../json/value.ts";
import { readBody } from "./read-body.ts";

/** A body's bytes with `Content-Encoding` undone, and their declared type. */
export interface Content {
  bytes: Uint8Array<ArrayBuffer>;
  contentType: string | undefined;
}

/** A body as the value that is compared. An empty body has none. */
export async function documentOf({ bytes, contentType }: Content): Promise<JsonValue | undefined> {
  const body = readBody(bytes, contentType, { verbatim: true });
  if (body.kind === "empty") return undefined;
  if (body.kind === "json") return body.value;
  if (body.kind === "form") return body.fields;
  if ("text" in body) return body.text;
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return { size: bytes.length, sha256: Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") };
}
