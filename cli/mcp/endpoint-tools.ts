import type { McpServer } from "@modelcontextprotocol/server";
import * as z from "zod";
import type { Connection } from "../../core/client/call.ts";
import { createEndpoint } from "../../core/client/client.ts";
import { newEndpointSchema } from "../../core/wire/endpoint.ts";
import { saveKey, tokenIn } from "../keys.ts";
import { ownEndpoints } from "../list/own-endpoints.ts";
import { warn } from "../terminal.ts";
import { fitting, respond } from "./result.ts";

const { name, slug, visibility, json_only, ttl_seconds } = newEndpointSchema.shape;

export function addEndpointTools(server: McpServer, connection: Connection): void {
  const creator = { server: connection.server, key: tokenIn(connection.key) };
  server.registerTool(
    "create_endpoint",
    {
      description: "Create an endpoint and get the URL to send webhooks to. Its key is saved for you, and not shown.",
      inputSchema: z.strictObject({ name, slug, visibility, json_only, ttl_seconds }),
      annotations: { readOnlyHint: false, destructiveHint: false },
    },
    (settings) =>
      respond(async () => {
        const { key, ...endpoint } = await createEndpoint(creator, settings);
        if (creator.key) return endpoint;
        try {
          saveKey(connection.server, endpoint.slug, key);
          return endpoint;
        } catch (error) {
          warn(`The key of ${endpoint.slug}, which is not shown again: ${key}`);
          return { ...endpoint, warning: `${(error as Error).message} The key is in this server's standard error.` };
        }
      }),
  );

  server.registerTool(
    "list_endpoints",
    {
      description: "List the account's endpoints and those whose keys are saved here, newest first.",
      inputSchema: z.strictObject({ offset: z.int().min(0).default(0).describe("A result's next_offset.") }),
      annotations: { readOnlyHint: true },
    },
    ({ offset }, { mcpReq: { signal } }) =>
      respond(async () => {
        const all = (await ownEndpoints({ ...connection, signal })).endpoints;
        const endpoints = fitting(all.slice(offset).map(({ ignore_paths, tracked_paths, ...brief }) => brief));
        const end = offset + endpoints.length;
        return { endpoints, next_offset: end < all.length ? end : null };
      }),
  );
}
