import type { Shape } from "../wire/shape.ts";
import { type Outline, outlineOf } from "./outline.ts";

/** A schema that every body learned from passes. It requires the fields that were always there, and allows others. */
export function toJsonSchema(shape: Shape): object {
  const title = shape.event_type === null ? {} : { title: shape.event_type };
  return { $schema: "https://json-schema.org/draft/2020-12/schema", ...title, ...schemaOf(outlineOf(shape)) };
}

function schemaOf({ types, keys, others, items }: Outline): object {
  const required = [...keys].filter(([, { isRequired }]) => isRequired).map(([key]) => key);
  return {
    type: types.length === 1 ? types[0] : types,
    ...(keys.size > 0 && { properties: Object.fromEntries([...keys].map(([key, child]) => [key, schemaOf(child)])) }),
    ...(required.length > 0 && { required }),
    ...(others && { additionalProperties: schemaOf(others) }),
    ...(items && { items: schemaOf(items) }),
  };
}
