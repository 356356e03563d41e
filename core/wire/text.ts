import * as z from "zod";

/** Makes an issue of the sentence that `read` throws. */
export function readableBy<T>(read: (value: T) => unknown) {
  return (value: T, context: z.RefinementCtx) => {
    try {
      read(value);
    } catch (error) {
      context.addIssue((error as Error).message.replace(/\.$/, ""));
    }
  };
}

export const nameSchema = z
  .string()
  .max(100)
  .refine((name) => !/[\p{Cc}\p{Cs}]/u.test(name), "must hold no control characters");

export const urlSchema = z
  .string()
  .max(16_384)
  .refine((url) => /^https?:\/\/[^\s/?#\\][^\s]*$/i.test(url) && URL.canParse(url), "expected an http or https URL");
