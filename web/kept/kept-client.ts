import { fromBase64 } from "../../core/body/base64.ts";
import { structureOf } from "../../core/body/document.ts";
import { ApiError } from "../../core/client/api-error.ts";
import type { Page } from "../../core/client/call.ts";
import type { EndpointClient, ListOptions, RequestId } from "../../core/client/client.ts";
import { compileFilter } from "../../core/filter/filter.ts";
import { holdsText } from "../../core/filter/search-text.ts";
import { compilePatterns } from "../../core/path/patterns.ts";
import { select } from "../../core/path/select.ts";
import { presentShape } from "../../core/shapes/model.ts";
import { MAX_HISTORY_VALUES } from "../../core/wire/limits.ts";
import type { Message } from "../../core/wire/message.ts";
import { allOf, dropKept, type KeptDatabase, type KeptRequest } from "./database.ts";
import { bodyOf, requestOf, scanKept } from "./read.ts";

function matcher({ q = "", filter }: ListOptions): (kept: KeptRequest) => Promise<boolean> {
  if (q === "" && filter === undefined) return async () => true;
  const { passes } = compileFilter(filter ?? "{}");
  return async (kept) => {
    const request = requestOf(kept);
    const body = bodyOf(request, kept.decoded_base64);
    return holdsText(q, request, body) && passes(request, await structureOf(body));
  };
}

/** The server's client, with the requests read from this browser instead. `announce` reaches the other tabs. */
export function keptClient(
  db: KeptDatabase,
  endpointId: string,
  server: EndpointClient,
  announce: (message: Message) => void,
): EndpointClient {
  const all = allOf(endpointId);

  async function find(seq: RequestId): Promise<KeptRequest> {
    const kept = await db.get("requests", [endpointId, Number(seq)]);
    if (kept) return kept;
    throw new ApiError(404, { error: "This browser holds no such request.", code: "request_not_found" });
  }

  async function list<T>(options: ListOptions, present: (kept: KeptRequest) => T): Promise<Page<T>> {
    const matches = matcher(options);
    const page = await scanKept(db, endpointId, options, async (kept) =>
      (await matches(kept)) ? present(kept) : undefined,
    );
    const isNarrowed = [options.q, options.filter, options.event_type, options.subject].some(
      (part) => part !== undefined,
    );
    return { ...page, total: isNarrowed ? 0 : await db.count("requests", all) };
  }

  return {
    ...server,
    listSummaries: (options = {}) => list(options, ({ summary }) => summary),
    listRequests: (options = {}) => list(options, requestOf),
    getRequest: (seq) => find(seq).then(requestOf),
    // The bytes as sent come with the request, so only decoded ones are asked for.
    async getBody(seq) {
      const { decoded_base64, summary } = await find(seq);
      if (decoded_base64 !== undefined) return fromBase64(decoded_base64);
      throw new ApiError(422, { error: String(summary.body_error), code: "body_undecodable" });
    },
    async deleteRequest(seq) {
      const { summary } = await find(seq);
      await db.delete("requests", [endpointId, summary.seq]);
      announce({ type: "request.deleted", id: summary.id, seq: summary.seq });
    },
    async clearRequests() {
      const newest = await db.transaction("requests").store.openKeyCursor(all, "prev");
      await db.delete("requests", all);
      announce({ type: "requests.cleared", through_seq: newest?.key[1] ?? 0 });
    },
    async history(path, options = {}) {
      const patterns = compilePatterns([path]);
      return scanKept(db, endpointId, options, async (kept) => {
        const document = await structureOf(bodyOf(requestOf(kept), kept.decoded_base64));
        const found = document === undefined ? [] : select(document, patterns);
        const values = found.slice(0, MAX_HISTORY_VALUES);
        return found.length > 0 ? { ...kept.summary, values, truncated: found.length > values.length } : undefined;
      });
    },
    async shapes() {
      const shapes = (await db.getAll("shapes", all)).sort((a, b) => b.last_seq - a.last_seq);
      return shapes.map(({ event_type, learned }) => presentShape(event_type || null, learned));
    },
    forgetShapes: () => db.delete("shapes", all),
    async delete() {
      await server.delete();
      await dropKept(endpointId);
    },
  };
}
