import { OpenAPIRegistry, OpenApiGeneratorV31 } from "@asteasolutions/zod-to-openapi";
import { importHeadSchema } from "../../core/wire/import.ts";
import { version } from "../../package.json";
import { ACCESS_RULES } from "./access.ts";
import { jsonSchema } from "./json-schema.ts";
import { OPERATIONS } from "./operations.ts";

export function openApiDocument(): object {
  const registry = new OpenAPIRegistry();
  registry.registerComponent("securitySchemes", "key", {
    type: "http",
    scheme: "bearer",
    description: "An endpoint's key, an API token or a read-only link's token.",
  });
  registry.registerComponent("securitySchemes", "session", {
    type: "apiKey",
    in: "cookie",
    name: "__Host-hookdiff_session",
    description: "Set by signing in. Over plain HTTP its name lacks the prefix.",
  });
  // It is only the first line of a body, so no operation can refer to it.
  registry.registerComponent("schemas", "ImportHead", jsonSchema(importHeadSchema, {}));
  for (const operation of OPERATIONS) registry.registerPath(operation);
  return new OpenApiGeneratorV31(registry.definitions).generateDocument({
    openapi: "3.1.0",
    info: { title: "hookdiff", version, description: "A trailing slash is optional on every route." },
    servers: [{ url: "/" }],
    "x-access-rules": ACCESS_RULES,
  });
}
