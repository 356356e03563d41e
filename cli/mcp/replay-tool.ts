import type { McpServer } from "@modelcontextprotocol/server";
import * as z from "zod";
import type { Connection } from "../../core/client/call.ts";
import { endpointClient } from "../../core/client/client.ts";
import { isLoopback } from "../../core/wire/loopback.ts";
import { Failure } from "../failure.ts";
import { connectionTo, seq, slug } from "./request-tools.ts";
import { fitText, ROOM, respond, untrusted } from "./result.ts";
import { fieldsView } from "./views.ts";

/** `origins` are where it may go beside loopback. Captured text could otherwise talk a model into sending a request, credentials and all, anywhere. */
export function addReplayTool(server: McpServer, session: Connection, origins: string[]): void {
  server.registerTool(
    "replay_request",
    {
      description: `Send a captured request again, unchanged or edited, to ${["localhost", ...origins].join(" or ")}, and read the answer.`,
      inputSchema: z.strictObject({
        slug,
        seq,
        url: z.url({ protocol: /^https?$/ }),
        method: z.string().optional(),
        headers: z
          .record(z.string(), z.string().nullable())
          .optional()
          .describe("Merged into its own. Null removes one."),
        body: z.string().optional().describe("In place of its own."),
        resign: z.boolean().optional().describe("Sign it afresh with the endpoint's secret."),
      }),
      annotations: { readOnlyHint: false, destructiveHint: true, openWorldHint: true },
    },
    ({ slug, seq, ...options }, { mcpReq }) =>
      respond(async () => {
        const target = new URL(options.url);
        if (!isLoopback(target.hostname) && !origins.includes(target.origin)) {
          throw new Failure(
            `Replay to ${target.origin} is not allowed. The user can start the server with --replay-to ${target.origin}.`,
          );
        }
        const client = endpointClient(connectionTo(session, slug, mcpReq.signal), slug);
        const { status, duration_ms, headers, body, body_truncated } = await client.replay(seq, {
          ...options,
          url: target.href,
        });
        const shown = fitText(body, ROOM);
        const reply = { headers: fieldsView(headers), body: shown };
        return { status, duration_ms, body_truncated: body_truncated || shown !== body, ...untrusted(reply) };
      }),
  );
}
