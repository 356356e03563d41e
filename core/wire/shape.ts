import * as z from "zod";

export const jsonTypeSchema = z.enum(["object", "array", "string", "number", "boolean", "null"]);

const typesSchema = z.array(jsonTypeSchema);

export const driftSchema = z
  .object({
    change: z.enum(["added", "dropped", "retyped"]),
    path: z.string().describe("A pattern, as in a shape."),
    was: typesSchema.optional().describe("The types seen before. Absent for added."),
    now: typesSchema.optional().describe("The types in this request. Absent for dropped."),
  })
  .meta({ id: "Drift" });

const shapeFieldSchema = z.object({
  path: z.string().describe("[*] is any item and * any key of a map. The empty path is the body itself."),
  types: typesSchema,
  count: z.int().describe("How many of its parents held it. Each item of an array counts as a parent."),
  parent_count: z.int().describe("How many objects, or for [*] arrays, could have held it."),
  first_seq: z.int(),
  first_seen_at: z.iso.datetime(),
});

export const shapeSchema = z
  .object({
    event_type: z.string().nullable(),
    count: z.int().describe("How many requests it was learned from."),
    truncated: z.boolean().describe("Some fields were left out, as too many or too deep."),
    fields: z.array(shapeFieldSchema).describe("The body itself comes first, and each field before those inside it."),
  })
  .meta({ id: "Shape" });

export type JsonType = z.infer<typeof jsonTypeSchema>;
export type Drift = z.infer<typeof driftSchema>;
export type ShapeField = z.infer<typeof shapeFieldSchema>;
export type Shape = z.infer<typeof shapeSchema>;
