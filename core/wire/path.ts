import * as z from "zod";
import { type PathError, parsePattern } from "../path/parse-path.ts";
import { MAX_PATTERN_LENGTH } from "./limits.ts";

export const patternSchema = z
  .string()
  .max(MAX_PATTERN_LENGTH, { abort: true })
  .superRefine((pattern, context) => {
    try {
      parsePattern(pattern);
    } catch (error) {
      context.addIssue((error as PathError).message.replace(/^The/, "the").replace(/\.$/, ""));
    }
  });
