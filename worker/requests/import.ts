import { Buffer } from "node:buffer";
import { importHeadSchema } from "../../core/wire/import.ts";
import { CHUNK_BYTES } from "../bodies/storage.ts";
import { commit, type Handed } from "../capture/commit.ts";
import type { Arrival } from "../capture/insert.ts";
import { storeRequest } from "../capture/store-request.ts";
import { bodyLimit } from "../config.ts";
import type { Env } from "../env.ts";
import { check, parseInput } from "../http/input.ts";
import { inPieces, partsOf } from "../http/pieces.ts";
import { Refusal } from "../http/refusal.ts";
import { overflows, refuseWhenFull, USAGE, type Usage } from "../limits/usage.ts";
import { requireServerStorage } from "../relay/refusals.ts";
import { packReply } from "./reply.ts";

/** Room for the largest head and the longest reply. */
const MAX_LINE_BYTES = 768 * 1024;
const LINE_FEED = 0x0a;

const IS_NEW = `
  NOT EXISTS (SELECT 1 FROM requests WHERE endpoint_id = endpoints.id AND original_id = ?)
  AND NOT EXISTS (SELECT 1 FROM requests WHERE endpoint_id = endpoints.id AND id = ?)`;
const OUTCOME = `
  SELECT id, ${USAGE}, (SELECT seq FROM requests WHERE id = ?) AS seq FROM endpoints WHERE slug = ?`;

/** Yields the first line, and then what follows it as it comes. */
async function* splitFirstLine(parts: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let line: Uint8Array[] | undefined = [];
  let size = 0;
  for await (const part of parts) {
    if (!line) {
      yield part;
      continue;
    }
    const end = part.indexOf(LINE_FEED);
    size += end < 0 ? part.length : end;
    if (size > MAX_LINE_BYTES) break;
    line.push(end < 0 ? part : part.subarray(0, end));
    if (end < 0) continue;
    yield Buffer.concat(line);
    line = undefined;
    yield part.subarray(end + 1);
  }
  if (!line) return;
  const message = `An import starts with a line of JSON, of at most ${MAX_LINE_BYTES} bytes and ended by a line feed.`;
  throw new Refusal(400, "invalid_import", message);
}

async function commitImport(env: Env, slug: string, arrival: Arrival): Promise<Handed> {
  const outcome = await commit<Usage & { id: string; seq: number | null }>(env, slug, arrival, Date.now(), {
    condition: [IS_NEW, arrival.original_id, arrival.original_id],
    outcome: env.DB.prepare(OUTCOME).bind(arrival.id, slug),
  });
  const { id, seq } = outcome;
  if (seq !== null) return { ...arrival, endpoint_id: id, seq, overflows: overflows(env, outcome) };
  requireServerStorage(outcome, "take an import");
  refuseWhenFull(env, outcome);
  throw new Refusal(409, "already_imported", "This endpoint already holds a request with this id.");
}

/** Stores a request that is given as a line of JSON and then the bytes of its body. */
export async function importRequest(request: Request, env: Env, slug: string): Promise<Handed> {
  const parts = splitFirstLine(partsOf(request));
  try {
    const line = parseInput((await parts.next()).value);
    const {
      id,
      received_at,
      reply,
      rejected = false,
      ...kept
    } = check(importHeadSchema, line, "invalid_import", "field");
    const packed = reply ? packReply(reply) : { reply: null, reply_detail: null };
    const head = { ...kept, ...packed, rejected, original_id: id, received_at: Date.parse(received_at) };
    const pieces = inPieces(parts, bodyLimit(env), CHUNK_BYTES);
    return await storeRequest(env, slug, head, pieces, (arrival) => commitImport(env, slug, arrival));
  } finally {
    // Unlocks the body, so that the rest of a refused one can be drained.
    await parts.return(undefined);
  }
}
