import * as z from "zod";

export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const CONTROL = /[^\t -~\x80-\uffff]/;

export const HEADERS_META = { type: "object", additionalProperties: { type: "string" } };

export const methodSchema = z.string().max(100).regex(TOKEN, "must be an HTTP method");

/** `z.record` would drop a header named `__proto__`, so the object is checked and passed on as it is. */
function objectOf<Value>(isValue: (value: unknown) => boolean, values: string): z.ZodType<Record<string, Value>> {
  return z
    .unknown()
    .refine(
      (headers) => headers instanceof Object && !Array.isArray(headers) && Object.values(headers).every(isValue),
      {
        error: `expected an object whose values are ${values}`,
        abort: true,
      },
    ) as z.ZodType<Record<string, Value>>;
}

function areSendable(headers: Record<string, string | null>): boolean {
  return Object.entries(headers).every(([name, value]) => TOKEN.test(name) && !CONTROL.test(String(value)));
}

const isString = (value: unknown) => typeof value === "string";
const UNSENDABLE = "expected header names, and values with no line break or other control character";

export const headersSchema = objectOf<string>(isString, "strings").meta(HEADERS_META);

export const sendableHeadersSchema = headersSchema.refine(areSendable, UNSENDABLE).meta(HEADERS_META);

export const headerChangesSchema = objectOf<string | null>(
  (value) => value === null || isString(value),
  "strings or null",
)
  .refine(areSendable, UNSENDABLE)
  .meta({ type: "object", additionalProperties: { type: ["string", "null"] } });
