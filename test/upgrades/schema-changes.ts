const LOWER_BOUNDS = ["minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties"];
const UPPER_BOUNDS = ["maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties"];

export function resolve(document, node) {
  if (!node?.$ref) return node;
  const { $ref, ...rest } = node;
  const steps = $ref.split("/").slice(1);
  return {
    ...resolve(
      document,
      steps.reduce((inner, step) => inner[step], document),
    ),
    ...rest,
  };
}

/** The schemas of one type each that a value may fit. */
function variantsOf(document, node) {
  const { anyOf, oneOf, allOf, ...schema } = resolve(document, node);
  if (allOf) throw new Error("This check cannot compare an allOf.");
  const choices = anyOf ?? oneOf;
  if (choices) return choices.flatMap((choice) => variantsOf(document, { ...schema, ...choice }));
  const values = "const" in schema ? [schema.const] : schema.enum;
  return [schema.type].flat().map((type) => {
    return type === "null" ? { type } : { ...schema, type, values: values?.filter((value) => value !== null) };
  });
}

/** Whether every value of the second type is of the first. */
const covers = (wide, narrow) => wide === undefined || wide === narrow || (wide === "number" && narrow === "integer");

function* narrowings(before, after) {
  if (after.values && !before.values) yield "takes only listed values";
  for (const name of LOWER_BOUNDS) if (after[name] > (before[name] ?? -Infinity)) yield `has a higher ${name}`;
  for (const name of UPPER_BOUNDS) if (after[name] < (before[name] ?? Infinity)) yield `has a lower ${name}`;
  for (const name of ["pattern", "format"])
    if (after[name] && after[name] !== before[name]) yield `has another ${name}`;
  if (after.additionalProperties === false && before.additionalProperties !== false) yield "refuses unknown fields";
  if ("default" in before && JSON.stringify(after.default) !== JSON.stringify(before.default))
    yield "has another default";
  for (const name of after.required ?? []) if (!before.required?.includes(name)) yield `requires ${name}`;
}

function* lostPromises(before, after) {
  if (before.format && after.format !== before.format) yield "has another format";
  for (const name of before.required ?? []) {
    if (after.properties?.[name] && !after.required?.includes(name)) yield `may lack ${name}`;
  }
}

function* variantChanges(sides, place, before, after) {
  for (const change of (sides.isInput ? narrowings : lostPromises)(before, after)) yield `${place} ${change}`;
  for (const value of after.values ? (before.values ?? []) : []) {
    if (!after.values.includes(value)) yield `${place} lost the value ${value}`;
  }
  for (const [name, field] of Object.entries(before.properties ?? {})) {
    if (after.properties?.[name]) yield* schemaChanges(sides, `${place}.${name}`, field, after.properties[name]);
    else yield `${place}.${name} is gone`;
  }
  for (const inner of ["items", "additionalProperties", "propertyNames"]) {
    const [old, now] = [before, after].map((side) => (typeof side[inner] === "object" ? side[inner] : undefined));
    if (old || (now && before[inner] !== false)) yield* schemaChanges(sides, `${place}[*]`, old ?? {}, now ?? {});
  }
}

/** What would break a client that was written to `before`. `sides` has both documents, and `isInput`. */
export function* schemaChanges(sides, place, before, after) {
  const [old, now] = [variantsOf(sides.before, before), variantsOf(sides.after, after)];
  const fits = (was, is) => (sides.isInput ? covers(is.type, was.type) : covers(was.type, is.type));
  for (const was of old) {
    const candidates = now.filter((is) => fits(was, is)).map((is) => [...variantChanges(sides, place, was, is)]);
    // A reply may stop being null, but an input may not stop taking it.
    if (candidates.length === 0 && sides.isInput) yield `${place} no longer takes ${was.type ?? "any value"}`;
    yield* candidates.sort((a, b) => a.length - b.length)[0] ?? [];
  }
  if (sides.isInput) return;
  for (const is of now) if (!old.some((was) => fits(was, is))) yield `${place} may now be ${is.type ?? "any value"}`;
}
