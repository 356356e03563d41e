import { parseJson } from "../../core/json/parse.ts";
import type { Endpoint } from "../../core/wire/endpoint.ts";
import type { ResponseSettings } from "../../core/wire/response.ts";
import type { EndpointRow } from "../db/schema.ts";
import type { RouteContext } from "../env.ts";
import { hooksOrigin, hookUrlOf } from "../http/url.ts";
import { canSend } from "../limits/anonymous.ts";
import { underCeilings } from "../limits/ceilings.ts";
import { presentSignature } from "../signatures/setting.ts";
import { iso, isoOrNull } from "../time.ts";
import type { Role } from "./access.ts";

export function presentEndpoint(c: RouteContext, row: EndpointRow, role: Role): Endpoint {
  const { id, slug, name, visibility, json_only, ttl_seconds, ignore_paths, tracked_paths, request_count, last_seq } =
    row;
  const url = hookUrlOf(hooksOrigin(c), slug);
  const created_at = iso(row.created_at);
  return {
    id,
    slug,
    url,
    created_at,
    expires_at: isoOrNull(row.expires_at),
    name,
    visibility,
    json_only,
    ttl_seconds,
    ignore_paths,
    tracked_paths,
    signature: presentSignature(row, Date.now()),
    handshakes: row.handshakes,
    response: role === "owner" && row.response ? (parseJson(row.response) as ResponseSettings) : null,
    respond_timeout_ms: row.respond_timeout_ms,
    deduplicate: row.deduplicate,
    require_auth: row.require_auth,
    ...underCeilings(c.env, row),
    storage: row.storage,
    path_prefix: row.path_prefix,
    role,
    account_id: row.account_id,
    team_id: row.team_id,
    can_send: row.storage === "server" && canSend(c.env, row),
    last_received_at: isoOrNull(row.last_received_at),
    stored_bytes: row.stored_bytes,
    request_count,
    last_seq,
  };
}
