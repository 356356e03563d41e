/** The largest body that capture accepts, and the most that a compressed one may expand to. */
export const MAX_BODY_BYTES = 25 * 1024 * 1024;

/** A larger body is left out of JSON replies and socket messages; clients fetch its bytes. */
export const MAX_INLINE_BODY_BYTES = 64 * 1024;

export const DEFAULT_PAGE_SIZE = 100;
export const MAX_PAGE_SIZE = 1000;

export const MAX_PATTERN_LENGTH = 500;
export const MAX_IGNORE_PATHS = 100;
export const MAX_TRACKED_PATHS = 20;

// A reply shares its request's row, which holds 2 MB. These lengths are in UTF-16 units, as `length` counts them.
export const MAX_REPLY_BODY_LENGTH = 16_384;
export const MAX_REPLY_HEADERS = 100;
/** All the names and values together. */
export const MAX_REPLY_HEADERS_LENGTH = 8192;
export const MAX_REPLY_TARGET_LENGTH = 2048;
export const MAX_REPLY_ERROR_LENGTH = 500;
/** In one call. The bytes have room for the longest reply with every character escaped. */
export const MAX_REPLIES = 200;
export const MAX_REPLIES_BYTES = 256 * 1024;

export const MAX_TTL_SECONDS = 365 * 24 * 60 * 60;

/** The path, query and headers of an import: as much as capture can store, which leaves its row room for a reply. */
export const MAX_IMPORTED_HEAD_BYTES = 400 * 1024;

export const MAX_OVERLAP_SECONDS = 30 * 24 * 60 * 60;

export const MAX_RESPONSE_BODY_LENGTH = 16_384;
export const MAX_RESPONSE_HEADERS = 100;
/** All the names and values together. */
export const MAX_RESPONSE_HEADERS_LENGTH = 16_384;
export const MAX_RESPONSE_DELAY_MS = 30_000;
export const MAX_RESPONSE_RULES = 20;

/** The body that a responder may return to a sender. */
export const MAX_LIVE_RESPONSE_BYTES = 1024 * 1024;
export const DEFAULT_RESPOND_TIMEOUT_MS = 5000;
/** The wait must end within the 30 seconds that a Worker may go on after its sender has left. */
export const MAX_RESPOND_TIMEOUT_MS = 25_000;

export const MAX_DESTINATIONS = 20;
export const MAX_TRANSFORM_LENGTH = 10_000;
export const DEFAULT_DELIVERY_TIMEOUT_SECONDS = 10;
export const MAX_DELIVERY_TIMEOUT_SECONDS = 60;
export const DEFAULT_RETRY_DELAYS_SECONDS = [30, 120, 600, 3600, 21_600, 86_400];
export const MAX_RETRIES = 20;
export const MAX_RETRY_DELAY_SECONDS = 7 * 24 * 60 * 60;
export const MAX_DESTINATION_HEADERS = 20;
/** A name and its value together. */
export const MAX_DESTINATION_HEADER_LENGTH = 4096;

export const MAX_HISTORY_VALUES = 50;

export const DEFAULT_RETENTION_DAYS = 30;
export const DEFAULT_MAX_REQUESTS = 10_000;
export const MAX_REQUESTS = 100_000;
/** With `storage: "browser"`, as sent and as decompressed. */
export const MAX_RELAYED_BODY_BYTES = 512 * 1024;
