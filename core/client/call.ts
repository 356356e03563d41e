import { MAX_JSON_DEPTH, readJson } from "../json/parse.ts";
import { type Answer, ApiError, receive } from "./api-error.ts";

export interface Connection {
  /** The server's address, such as `http://localhost:8787`. */
  server: string;
  key?: string;
  /** Ends every call under way, and any later one, with the code `unreachable`. */
  signal?: AbortSignal;
}

export interface Page<T> {
  items: T[];
  /** 0 when a search has not counted its matches. */
  total: number;
  /** A search can give a short or empty page and still have more. */
  hasMore: boolean;
  /** The `before` to go on from, or with the order `oldest`, the `after`. */
  next?: number;
  /** How many requests on the way had a body so large that only its start was read. */
  searchedInPart: number;
}

/** A body nested as deeply as capture allows sits a few levels further down in a reply. */
export function parseReply<T>(text: string): T {
  return readJson(text, { maxDepth: MAX_JSON_DEPTH + 8 }) as T;
}

export function requestInit({ key, signal }: Connection, method: string, body?: object): RequestInit {
  const headers: Record<string, string> = {};
  // fetch would throw, and its message would hold the key.
  if (key && /[^ -~]/.test(key)) {
    throw new ApiError(401, { error: "The key holds a character that no key has.", code: "invalid_key" });
  }
  if (key) headers.authorization = `Bearer ${key}`;
  if (body instanceof Blob) return { method, headers, signal, body };
  if (body) headers["content-type"] = "application/json";
  return { method, headers, signal, body: JSON.stringify(body) };
}

export async function call(connection: Connection, method: string, path: string, body?: object): Promise<Answer> {
  return receive(new URL(path, connection.server), requestInit(connection, method, body));
}

/** `call`, for the routes under `base`. */
export function callsUnder(connection: Connection, base: string) {
  return (method: string, path: string, body?: object): Promise<Answer> => call(connection, method, base + path, body);
}

export async function read<T>(reply: Answer | Promise<Answer>): Promise<T> {
  const { status, bytes } = await reply;
  try {
    return parseReply(new TextDecoder().decode(bytes));
  } catch (cause) {
    const error = "The answer is not JSON, so it did not come from hookdiff's API.";
    throw new ApiError(status, { error, code: "unexpected_reply" }, { cause });
  }
}

export async function readPage<T>(pending: Promise<Answer>, order?: "newest" | "oldest"): Promise<Page<T>> {
  const reply = await pending;
  const cursor = order === "oldest" ? "after" : "before";
  const next = new RegExp(`[?&]${cursor}=(\\d+)[^>]*>; rel="next"`).exec(reply.headers.get("link") ?? "")?.[1];
  return {
    items: await read(reply),
    total: Number(reply.headers.get("x-total-count")),
    hasMore: next !== undefined,
    next: next === undefined ? undefined : Number(next),
    searchedInPart: Number(reply.headers.get("x-searched-in-part")),
  };
}

/** A URL drops these three, and deleting the request ".." would delete its endpoint. "-" names nothing. */
export function segment(name: string | number): string {
  return /^\.{0,2}$/.test(String(name)) ? "-" : encodeURIComponent(name);
}

export function search(parameters: object): string {
  return `?${new URLSearchParams(Object.entries(parameters).filter(([, value]) => value !== undefined))}`;
}
