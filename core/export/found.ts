import type * as z from "zod";
import { fromBase64 } from "../body/base64.ts";
import type { ImportHead } from "../wire/import.ts";
import { ImportError } from "./import-error.ts";

/** A request in a file. The server judges its head. */
export interface Found {
  /** Opens a sentence, as in `Line 3`. */
  place: string;
  head: ImportHead;
  body: Uint8Array<ArrayBuffer>;
  /** The file says that the body had more bytes than it holds. */
  isIncomplete?: boolean;
}

export function checkRecord<T>(schema: z.ZodType<T>, record: unknown, place: string): T {
  const { data, error } = schema.safeParse(record);
  if (!error) return data;
  const { path, message } = error.issues[0] as z.core.$ZodIssue;
  const subject = path.length > 0 ? `${place}: the field ${path.join(".")}` : place;
  throw new ImportError(`${subject} is not valid: ${message.replace(/^Invalid \w+: /, "")}.`);
}

export function decodeBody(base64: string, place: string): Uint8Array<ArrayBuffer> {
  try {
    return fromBase64(base64);
  } catch {
    throw new ImportError(`${place} has a body that is not valid base64.`);
  }
}
