import type { McpServer } from "@modelcontextprotocol/server";
import * as z from "zod";
import type { Connection } from "../../core/client/call.ts";
import { endpointClient } from "../../core/client/client.ts";
import { contentOf } from "../../core/client/content.ts";
import { waitForRequest } from "../../core/client/wait.ts";
import { diffBodies } from "../../core/diff/bodies.ts";
import { patternSchema } from "../../core/wire/path.ts";
import { savedKey } from "../keys.ts";
import { fitting, respond, untrusted } from "./result.ts";
import { diffView, requestView, summaryView } from "./views.ts";

/** Clients commonly give up on a call after 60 s. */
const MAX_WAIT_SECONDS = 50;

// A URL here would let captured text talk a model into sending the key to another server.
export const slug = z.string().regex(/^[a-z0-9-]+$/, "Give the endpoint's slug, and not its URL.");
export const seq = z.int().min(1).describe("A request's number.");
const offset = z.int().min(0).default(0).describe("A result's next_offset.");
const filter = z
  .union([z.string(), z.record(z.string(), z.unknown()).transform((object) => JSON.stringify(object))])
  .optional()
  .describe(
    'Paths in the body, and what each must be: {"type": "order.*", "data.amount": {"$gt": 100}}. @method, @path, ' +
      "@event_type, @headers.NAME and @query.NAME reach outside it. As JSON text, it keeps the digits of long numbers.",
  );
const annotations = { readOnlyHint: true, openWorldHint: true };

/** One session serves many endpoints, so a saved key comes before the one it was started with. */
export function connectionTo({ server, key }: Connection, slug: string, signal: AbortSignal): Connection {
  return { server, key: savedKey(server, slug) ?? key, signal };
}

export function addRequestTools(server: McpServer, session: Connection): void {
  function open(slug: string, signal: AbortSignal) {
    const connection = connectionTo(session, slug, signal);
    return { connection, client: endpointClient(connection, slug) };
  }

  server.registerTool(
    "list_requests",
    {
      description: "List an endpoint's requests, newest first, without their bodies.",
      inputSchema: z.strictObject({
        slug,
        limit: z.int().min(1).max(50).default(20),
        before: seq.optional().describe("A result's next_before. A search can give no requests and still have one."),
        filter,
        search: z.string().optional().describe("Text that a request must hold, in any letter case."),
      }),
      annotations,
    },
    ({ slug, search: q, ...options }, { mcpReq }) =>
      respond(async () => {
        const { items, next, searchedInPart } = await open(slug, mcpReq.signal).client.listSummaries({ ...options, q });
        const shown = fitting(items.map(summaryView));
        const next_before = (shown.length < items.length ? items[shown.length - 1]?.seq : next) ?? null;
        return { next_before, searched_in_part: searchedInPart || undefined, ...untrusted(shown) };
      }),
  );

  server.registerTool(
    "get_request",
    {
      description: "Read one request, with credentials masked. A long body comes in parts, unless path narrows it.",
      inputSchema: z.strictObject({
        slug,
        seq,
        path: patternSchema.optional().describe("Only the body's values here, such as data.items[*].sku."),
        offset,
      }),
      annotations,
    },
    ({ slug, seq, ...part }, { mcpReq }) =>
      respond(async () => {
        const { client } = open(slug, mcpReq.signal);
        const request = await client.getRequest(seq);
        return untrusted(await requestView(request, await contentOf(client, request), part));
      }),
  );

  server.registerTool(
    "diff_requests",
    {
      description: "Show what changed between the bodies of two requests, apart from what the endpoint ignores.",
      inputSchema: z.strictObject({
        slug,
        old_seq: seq,
        new_seq: seq,
        ignore: z.array(patternSchema.min(1)).default([]).describe("More paths to ignore, such as **.updated_at."),
        offset,
      }),
      annotations,
    },
    ({ slug, old_seq, new_seq, ignore, offset }, { mcpReq }) =>
      respond(async () => {
        const { client } = open(slug, mcpReq.signal);
        const read = async (seq: number) => contentOf(client, await client.getRequest(seq));
        const [{ ignore_paths }, before, after] = await Promise.all([client.get(), read(old_seq), read(new_seq)]);
        return untrusted(diffView(await diffBodies(before, after, { ignore: [...ignore_paths, ...ignore] }), offset));
      }),
  );

  server.registerTool(
    "wait_for_request",
    {
      description: "Wait for a matching request and read it. On a timeout, call again with the after that it gives.",
      inputSchema: z.strictObject({
        slug,
        filter,
        after: z.int().min(0).optional().describe("Count requests after this number, even earlier arrivals. 0 is all."),
        timeout_seconds: z.number().positive().max(MAX_WAIT_SECONDS).default(30),
      }),
      annotations,
    },
    ({ slug, filter, after: given, timeout_seconds }, { mcpReq }) =>
      respond(async () => {
        const { connection, client } = open(slug, mcpReq.signal);
        const after = given ?? (await client.get()).last_seq;
        try {
          const request = await waitForRequest(connection, slug, { filter, after, timeoutMs: timeout_seconds * 1000 });
          return untrusted(await requestView(request, await contentOf(client, request), {}));
        } catch (error) {
          if ((error as Error).name === "TimeoutError") return { timed_out: true, after };
          throw error;
        }
      }),
  );
}
