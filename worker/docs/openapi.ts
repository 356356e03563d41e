import { OpenAPIHono } from "@hono/zod-openapi";
import { importHeadSchema } from "../../core/wire/import.ts";
import { version } from "../../package.json";
import { jsonSchema } from "./json-schema.ts";
import { OPERATIONS } from "./operations.ts";

export function openApiDocument(): object {
  const api = new OpenAPIHono();
  api.openAPIRegistry.registerComponent("securitySchemes", "key", {
    type: "http",
    scheme: "bearer",
    description: "The endpoint's key. The requests of a link endpoint can be read and deleted without it.",
  });
  // It is only the first line of a body, so no operation can refer to it.
  api.openAPIRegistry.registerComponent("schemas", "ImportHead", jsonSchema(importHeadSchema, {}));
  for (const operation of OPERATIONS) api.openAPIRegistry.registerPath(operation);
  return api.getOpenAPI31Document({
    openapi: "3.1.0",
    info: { title: "hookdiff", version, description: "A trailing slash is optional on every route." },
    servers: [{ url: "/" }],
    security: [{ key: [] }, {}],
  });
}
