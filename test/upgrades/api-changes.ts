import { resolve, schemaChanges } from "./schema-changes.ts";

/** Parameters or headers, as the fields of one object. */
const asObject = (fields) => ({
  type: "object",
  properties: Object.fromEntries(fields.map(({ name, schema }) => [name, schema])),
  required: fields.filter((field) => field.required).map(({ name }) => name),
});

/** Who may call counts as an input with one value. */
const accessOf = (place, item) => [`${place} access`, true, { const: item["x-access"] }];

/** Each place where a client and the server meet: its name, whether the client writes it, and its schema. */
function* openApiPlaces({ paths, components }) {
  for (const [path, methods] of Object.entries(paths)) {
    for (const [method, operation] of Object.entries(methods)) {
      const { parameters = [], requestBody, responses } = operation;
      const route = `${method.toUpperCase()} ${path}`;
      yield [route, true, asObject([...parameters, { name: "(body)", schema: {}, required: requestBody?.required }])];
      yield accessOf(route, operation);
      for (const [type, { schema = {} }] of Object.entries(requestBody?.content ?? {}))
        yield [`${route} ${type}`, true, schema];
      for (const [status, { headers = {}, content = {} }] of Object.entries(responses)) {
        yield [
          `${route} ${status}`,
          false,
          asObject(Object.entries(headers).map(([name, header]) => ({ name, ...header }))),
        ];
        for (const [type, { schema = {} }] of Object.entries(content))
          yield [`${route} ${status} ${type}`, false, schema];
      }
    }
  }
  // No operation refers to it.
  if (components.schemas.ImportHead) yield ["ImportHead", true, components.schemas.ImportHead];
}

function* asyncApiPlaces(document) {
  for (const { action, channel: reference, messages, bindings } of Object.values(document.operations)) {
    const channel = resolve(document, reference);
    yield [channel.address, true, (channel.bindings?.ws ?? bindings.http).query];
    yield accessOf(channel.address, channel);
    for (const { name, payload } of messages.map((message) => resolve(document, message))) {
      yield [`${channel.address} ${action}s ${name}`, action === "receive", payload];
    }
  }
}

/** What a client that was written to the first OpenAPI or AsyncAPI document would find broken in the second. */
export function breakingChanges(before, after) {
  const placesOf = before.openapi ? openApiPlaces : asyncApiPlaces;
  const schemas = new Map(Array.from(placesOf(after), ([place, , schema]) => [place, schema]));
  const changes = Array.from(placesOf(before), ([place, isInput, schema]) =>
    schemas.has(place)
      ? [...schemaChanges({ before, after, isInput }, place, schema, schemas.get(place))]
      : `${place} is gone`,
  );
  return [...new Set(changes.flat())];
}
