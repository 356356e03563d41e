import * as z from "zod";
import { compileFilter } from "../filter/filter.ts";
import { stringifyJson } from "../json/stringify.ts";
import { isObject, type JsonObject } from "../json/value.ts";
import { readableBy } from "./text.ts";

// `z.record` would drop a key named `__proto__`.
export const filterSchema = z
  .unknown()
  .refine(isObject, { error: "expected an object", abort: true })
  .superRefine(readableBy((filter) => compileFilter(stringifyJson(filter))))
  .meta({ type: "object" }) as z.ZodType<JsonObject>;
