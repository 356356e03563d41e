import type { Reply } from "../../core/wire/reply.ts";
import type { RequestRow } from "../db/schema.ts";

export type PackedReply = Pick<RequestRow, "reply" | "reply_detail">;

/** In two columns, so that a list of summaries reads only the short one. */
export function packReply({ status, error, duration_ms, ...detail }: Reply): PackedReply {
  return { reply: JSON.stringify({ status, error, duration_ms }), reply_detail: JSON.stringify(detail) };
}

export function unpackReply({ reply, reply_detail }: PackedReply): Reply | null {
  return reply && { ...JSON.parse(reply), ...JSON.parse(reply_detail as string) };
}
