import type { JsonObject, JsonValue } from "../json/value.ts";
import { addField } from "./fields.ts";
import { toHex } from "./hex.ts";
import type { Part } from "./multipart.ts";
import { type Body, readBody } from "./read-body.ts";
import { xmlValue } from "./xml-value.ts";

/** A body's bytes with `Content-Encoding` undone, and their declared type. */
export interface Content {
  bytes: Uint8Array<ArrayBuffer>;
  contentType: string | undefined;
}

/** The value that paths lead into, for the kinds of body that have fields. */
export async function structureOf(body: Body): Promise<JsonValue | undefined> {
  if (body.kind === "json") return body.value;
  if (body.kind === "form") return body.fields;
  if (body.kind === "xml") return xmlValue(body.text);
  if (body.kind !== "multipart") return undefined;
  const parts: JsonObject = {};
  for (const part of body.parts) addField(parts, part.name ?? "", await partValue(part));
  return parts;
}

/** A field is its text. A file is described, with its content if that can be read. */
async function partValue({ filename, contentType, bytes }: Part): Promise<JsonValue> {
  const body = readBody(bytes, contentType ?? undefined, { verbatim: true });
  const text = body.kind === "empty" ? "" : "text" in body ? body.text : undefined;
  if (typeof filename !== "string" && text !== undefined) return text;
  const file = { filename: filename ?? null, content_type: contentType ?? null };
  if (text === undefined) return { ...file, ...(await sizeAndHash(bytes)) };
  return { ...file, content: (await structureOf(body)) ?? text.split("\n") };
}

export async function sizeAndHash(bytes: Uint8Array): Promise<JsonObject> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes as Uint8Array<ArrayBuffer>));
  return { size: bytes.length, sha256: toHex(digest) };
}
