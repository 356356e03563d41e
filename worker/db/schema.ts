import { isNotNull } from "drizzle-orm";
import { index, integer, primaryKey, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import type { Deduplicate } from "../../core/wire/endpoint.ts";
import { DEFAULT_MAX_REQUESTS, DEFAULT_RESPOND_TIMEOUT_MS, DEFAULT_RETENTION_DAYS } from "../../core/wire/limits.ts";
import type { BodyKind, RequestSummary } from "../../core/wire/request.ts";

export * from "./account-tables.ts";

// Times are milliseconds since 1970.

export const endpoints = sqliteTable(
  "endpoints",
  {
    id: text().primaryKey(),
    slug: text().notNull().unique(),
    key_hash: text().notNull(),
    name: text(),
    visibility: text({ enum: ["link", "private"] }).notNull(),
    json_only: integer({ mode: "boolean" }).notNull().default(false),
    ignore_paths: text({ mode: "json" }).$type<string[]>().notNull().default([]),
    tracked_paths: text({ mode: "json" }).$type<string[]>().notNull().default([]),
    ttl_seconds: integer(),
    expires_at: integer(),
    last_seq: integer().notNull().default(0),
    request_count: integer().notNull().default(0),
    created_at: integer().notNull(),
    /** A deleted or expired endpoint keeps its row, so that its slug is never issued again. */
    deleted_at: integer(),
    handshakes: integer({ mode: "boolean" }).notNull().default(true),
    /** How many more hooks `response.fail_first` fails. */
    failures_left: integer().notNull().default(0),
    /** Written by the hub alone. */
    has_responder: integer({ mode: "boolean" }).notNull().default(false),
    respond_timeout_ms: integer().notNull().default(DEFAULT_RESPOND_TIMEOUT_MS),
    require_auth: integer({ mode: "boolean" }).notNull().default(false),
    deduplicate: text({ mode: "json" }).$type<Deduplicate>(),
    account_id: text(),
    team_id: text(),
    /** Its account is deactivated, so its key and its links open nothing. */
    suspended: integer({ mode: "boolean" }).notNull().default(false),
    retention_days: integer().notNull().default(DEFAULT_RETENTION_DAYS),
    max_requests: integer().notNull().default(DEFAULT_MAX_REQUESTS),
    storage: text({ enum: ["server", "browser"] })
      .notNull()
      .default("server"),
    path_prefix: text(),
    rate_limit_per_minute: integer(),
    /** When the present minute of the rate limit ends, and how many hooks it has had. */
    rate_ends_at: integer().notNull().default(0),
    rate_count: integer().notNull().default(0),
    /** The sum of its requests' `stored_bytes`. */
    stored_bytes: integer().notNull().default(0),
    last_received_at: integer(),
    /** Set while `expires_at` follows from disuse. Each use puts it off. */
    idle_ms: integer(),
    /** When `ttl_seconds` runs out. `expires_at` is never later. */
    ttl_ends_at: integer(),
    /** When the sweep is to wake the hub. Null while the hub has no work. */
    wake_at: integer(),
    /** A JSON object, with sealed secrets. It stays text, since a capture compares it as such. */
    signature: text(),
    /** A JSON object, as text for the same reason, and so that a filter's numbers keep their digits. */
    response: text(),
  },
  (table) => [
    index("endpoints_key_hash").on(table.key_hash),
    index("endpoints_account").on(table.account_id).where(isNotNull(table.account_id)),
    index("endpoints_team").on(table.team_id).where(isNotNull(table.team_id)),
    index("endpoints_wake_at").on(table.wake_at).where(isNotNull(table.wake_at)),
  ],
);

export const requests = sqliteTable(
  "requests",
  {
    id: text().primaryKey(),
    endpoint_id: text()
      .notNull()
      .references(() => endpoints.id),
    seq: integer().notNull(),
    received_at: integer().notNull(),
    /** Later than `received_at` for an import. Retention counts from here. */
    stored_at: integer().notNull(),
    /** What it takes up, with its headers and any chunks. */
    stored_bytes: integer().notNull(),
    method: text().notNull(),
    ip: text(),
    response_status: integer().notNull(),
    provider: text(),
    event_type: text(),
    subject_id: text(),
    subject_path: text(),
    signature_status: text().$type<RequestSummary["signature"]["status"]>().notNull().default("unchecked"),
    signature_reason: text(),
    rejected: integer({ mode: "boolean" }).notNull().default(false),
    /** The seq of the earlier request that this one repeats. */
    duplicate_of: integer(),
    /** The owner published it, so no provider signed it. */
    published: integer({ mode: "boolean" }).notNull().default(false),
    handshake_provider: text(),
    confirm_url: text(),
    body_kind: text().$type<BodyKind>().notNull(),
    body_size: integer().notNull(),
    /** The size with Content-Encoding undone; null if there is none, it cannot be undone, or the body is in chunks. */
    decoded_size: integer(),
    body_error: text(),
    body_storage: text({ enum: ["utf8", "base64", "chunks"] }).notNull(),
    /** Its ASCII letters and digits are stored as they read, so SQL can rule it out of a search. */
    is_plain: integer({ mode: "boolean" }).notNull().default(false),
    preview: text().notNull(),
    /** A JSON array, which the hub fills in. */
    drift: text().notNull().default("[]"),
    /** Set by an import alone. */
    original_id: text(),
    /** A JSON object: the part of the reply that a summary shows. */
    reply: text(),
    path: text().notNull(),
    query: text().notNull(),
    /** A JSON object. */
    headers: text().notNull(),
    /** A JSON object: the rest of the reply. */
    reply_detail: text(),
    /** Last, because SQLite reaches a column by walking through those before it. Empty for chunks. */
    body: text().notNull(),
  },
  (table) => [
    uniqueIndex("requests_endpoint_seq").on(table.endpoint_id, table.seq),
    index("requests_endpoint_event_type").on(table.endpoint_id, table.event_type, table.seq),
    index("requests_endpoint_subject")
      .on(table.endpoint_id, table.subject_id, table.seq)
      .where(isNotNull(table.subject_id)),
    uniqueIndex("requests_endpoint_original_id")
      .on(table.endpoint_id, table.original_id)
      .where(isNotNull(table.original_id)),
  ],
);

/** Delivery ids and idempotency keys, each with its original. They outlive that request. */
export const claims = sqliteTable(
  "claims",
  {
    endpoint_id: text().notNull(),
    key_hash: text().notNull(),
    request_id: text().notNull(),
    seq: integer().notNull(),
    event_type: text(),
    /** The original's `received_at`. */
    claimed_at: integer().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.endpoint_id, table.key_hash] }),
    index("claims_claimed_at").on(table.claimed_at),
  ],
);

/** Counts for the limits that are not an endpoint's own. */
export const allowances = sqliteTable(
  "allowances",
  { key: text().primaryKey(), ends_at: integer().notNull(), count: integer().notNull() },
  (table) => [index("allowances_ends_at").on(table.ends_at)],
);

export type EndpointRow = typeof endpoints.$inferSelect;
export type RequestRow = typeof requests.$inferSelect;
