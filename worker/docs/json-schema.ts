import * as z from "zod";

/** Named schemas are added to `components` and referred to there. Fields that a later release adds are allowed. */
export function jsonSchema(schema: z.ZodType, components: Record<string, object>): object {
  const text = JSON.stringify(z.toJSONSchema(schema, { target: "draft-7", io: "input", unrepresentable: "any" }));
  const { $schema, definitions, ...rest } = JSON.parse(text.replaceAll('"#/definitions/', '"#/components/schemas/'));
  Object.assign(components, definitions);
  return rest;
}
