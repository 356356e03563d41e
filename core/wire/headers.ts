import { z } from "zod";

/** `z.record` would drop a header named `__proto__`, so the object is checked and passed on as it is. */
export const headersSchema = z
  .unknown()
  .refine(
    (headers) =>
      headers instanceof Object &&
      !Array.isArray(headers) &&
      Object.values(headers).every((value) => typeof value === "string"),
    { error: "expected an object whose values are strings", abort: true },
  )
  .meta({ type: "object", additionalProperties: { type: "string" } }) as z.ZodType<Record<string, string>>;
