import type { RouteConfig } from "@asteasolutions/zod-to-openapi";
import * as z from "zod";
import { errorSchema } from "../../core/wire/error.ts";
import { type AccessRule, securityOf } from "./access.ts";

export const ENDPOINT = "/api/endpoints/{slug}/";
export const REQUEST = `${ENDPOINT}requests/{id}/`;

export const slug = z.object({ slug: z.string() });
export const slugAndId = slug.extend({ id: z.string().describe("The request's UUID or its seq.") });
export const bytes = { schema: { type: "string", format: "binary" } } as const;

export function json(schema: z.ZodType, description: string) {
  return { description, content: { "application/json": { schema } } };
}

export function operation(
  operationId: string,
  method: RouteConfig["method"],
  path: string,
  summary: string,
  { access, responses, ...rest }: Pick<RouteConfig, "request" | "responses"> & { access: AccessRule },
): RouteConfig {
  return {
    operationId,
    method,
    path,
    summary,
    "x-access": access,
    security: securityOf(access),
    ...rest,
    responses: { ...responses, default: json(errorSchema, "An error.") },
  };
}

export function page(item: z.ZodType): RouteConfig["responses"] {
  const headers = z.object({
    Link: z.string().optional().describe('The next page, as rel="next". The last page has none.'),
    "X-Total-Count": z.int().optional().describe("How many match, whatever before and after say. Absent if not known."),
    "X-Searched-In-Part": z.int().optional().describe("How many bodies on the way were too large to read whole."),
  });
  return { 200: { ...json(z.array(item), "A page, which may be short or empty and still have a next."), headers } };
}

export const gone = { 204: { description: "Deleted." } };
