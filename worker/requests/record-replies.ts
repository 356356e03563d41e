import { Buffer } from "node:buffer";
import type { NumberedReply } from "../../core/wire/reply.ts";
import type { RequestRow } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { tellHub } from "../hub/calls.ts";
import { wakeSoon } from "../sweep/ask.ts";
import { packReply } from "./reply.ts";

const GIVEN =
  "(SELECT value ->> 0 AS seq, value ->> 1 AS reply, value ->> 2 AS detail, value ->> 3 AS bytes FROM json_each(?2)) AS given";
const GROWTH = "given.bytes - coalesce(length(CAST(requests.reply || requests.reply_detail AS BLOB)), 0)";

// The replies may take the endpoint past its cap, so the sweep is asked for.
const COUNT = `
  UPDATE endpoints SET wake_at = ${wakeSoon("?3")}, stored_bytes = stored_bytes + (
    SELECT coalesce(sum(${GROWTH}), 0) FROM ${GIVEN} CROSS JOIN requests ON endpoint_id = ?1 AND requests.seq = given.seq)
  WHERE id = ?1`;
const STORE = `
  UPDATE requests SET reply = given.reply, reply_detail = given.detail, stored_bytes = stored_bytes + ${GROWTH}
  FROM ${GIVEN} WHERE endpoint_id = ?1 AND requests.seq = given.seq AND requests.seq IN (SELECT value ->> 0 FROM json_each(?2))
  RETURNING id, seq`;

/** Stores and announces each reply whose request is still there. Of two for one request, the later counts. */
export async function recordReplies(env: Env, endpointId: string, replies: NumberedReply[]): Promise<void> {
  const now = new Date();
  const latest = new Map(replies.map(({ seq, ...reply }) => [seq, { ...reply, replied_at: now.toISOString() }]));
  const given = JSON.stringify(
    Array.from(latest, ([seq, whole]) => {
      const { reply, reply_detail } = packReply(whole);
      return [seq, reply, reply_detail, Buffer.byteLength(`${reply}${reply_detail}`)];
    }),
  );
  const [, stored] = await env.DB.batch<Pick<RequestRow, "id" | "seq">>([
    env.DB.prepare(COUNT).bind(endpointId, given, now.getTime()),
    env.DB.prepare(STORE).bind(endpointId, given),
  ]);
  const ids = new Map(stored?.results.map(({ seq, id }) => [seq, id]));
  const replied = [...latest].flatMap(([seq, { status, error, duration_ms }]) =>
    ids.has(seq)
      ? [{ type: "request.replied" as const, id: ids.get(seq) as string, seq, reply: { status, error, duration_ms } }]
      : [],
  );
  if (replied.length > 0) await tellHub(env, endpointId, (hub) => hub.announce(replied, Math.max(...ids.keys())));
}
