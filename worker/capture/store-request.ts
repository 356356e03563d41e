import { Buffer } from "node:buffer";
import { previewBody } from "../../core/body/preview.ts";
import { type Inspection, inspectBody } from "../bodies/inspect.ts";
import { CHUNK_BYTES, packBody } from "../bodies/storage.ts";
import { database } from "../db/database.ts";
import { findEndpoint } from "../endpoints/store.ts";
import type { Env } from "../env.ts";
import type { PackedReply } from "../requests/reply.ts";
import { isPlain } from "../search/plain.ts";
import type { Arrival } from "./insert.ts";
import { labelsOf } from "./labels.ts";
import { commitInChunks, refuseEarly } from "./large-body.ts";
import { newRequestId } from "./request-id.ts";

type Given = "method" | "path" | "query" | "ip" | "response_status" | "rejected" | "original_id";

/** What is known of a request before its body is read. */
interface Head extends Pick<Arrival, Given>, Partial<Pick<Arrival, "id" | "received_at">>, PackedReply {
  headers: Record<string, string>;
  /** Of a hook. */
  senderKeyHash?: string | null;
}

/** The rest of a row and its index entries, roughly. Without it, empty requests would take up no room. */
const ROW_BYTES = 500;

function sizeOf(row: Pick<Arrival, "path" | "query" | "headers" | "body"> & PackedReply): number {
  const texts = [row.path, row.query, row.headers, row.body, row.reply ?? "", row.reply_detail ?? ""];
  return texts.reduce((sum, text) => sum + Buffer.byteLength(text), ROW_BYTES);
}

/** Reads, labels and commits a hook, an import or an event. `pieces` is its body, in pieces of `CHUNK_BYTES`. */
export async function storeRequest<Committed>(
  env: Env,
  slug: string,
  { headers, senderKeyHash = null, ...head }: Head,
  pieces: AsyncGenerator<Uint8Array>,
  commit: (arrival: Arrival, inspection: Inspection) => Promise<Committed>,
): Promise<Committed> {
  try {
    const start = (await pieces.next()).value as Uint8Array;
    const isLarge = start.length === CHUNK_BYTES;
    const inspection = await inspectBody(start, headers, isLarge);
    const { body, decodedSize } = inspection;
    const stored = {
      ...head,
      headers: JSON.stringify(headers),
      ...(isLarge ? ({ body_storage: "chunks", body: "" } as const) : packBody(start)),
    };
    const arrival: Arrival = {
      id: newRequestId(Date.now()),
      received_at: Date.now(),
      stored_at: Date.now(),
      stored_bytes: sizeOf(stored),
      ...stored,
      ...(await labelsOf(headers, inspection)),
      is_plain: isPlain(stored, body),
      drift: "[]",
      signature_status: "unchecked",
      signature_reason: null,
      duplicate_of: null,
      published: false,
      handshake_provider: null,
      confirm_url: null,
      body_kind: body.kind,
      body_size: start.length,
      decoded_size: decodedSize,
      body_error: body.error,
      preview: previewBody(body),
    };
    const commitWhole = (whole: Arrival) => commit(whole, inspection);
    if (!isLarge) return await commitWhole(arrival);
    const endpoint = await findEndpoint(database(env), slug);
    refuseEarly(env, endpoint, arrival, senderKeyHash);
    return await commitInChunks(env, endpoint, arrival, start, pieces, commitWhole);
  } finally {
    // Unlocks the body, so that the rest of a refused one can be drained.
    await pieces.return(undefined);
  }
}
