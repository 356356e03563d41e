import { MAX_JSON_DEPTH, readJson } from "../json/parse.ts";
import type { CreatedEndpoint, Endpoint, EndpointChanges, NewEndpoint, Ticket } from "../wire/endpoint.ts";
import type { CapturedRequest, RequestSummary } from "../wire/request.ts";
import { send } from "./api-error.ts";

export interface Connection {
  /** The server's address, such as `http://localhost:8787`. */
  server: string;
  key?: string;
}

export interface ListOptions {
  limit?: number;
  before?: number;
  after?: number;
}

export interface Page<T> {
  /** Newest first. */
  items: T[];
  total: number;
  hasMore: boolean;
}

/** A request's UUID or its `seq`. */
export type RequestId = string | number;

export interface EndpointClient {
  get(): Promise<Endpoint>;
  update(changes: EndpointChanges): Promise<Endpoint>;
  delete(): Promise<void>;
  listSummaries(options?: ListOptions): Promise<Page<RequestSummary>>;
  getRequest(id: RequestId): Promise<CapturedRequest>;
  /** The sender's bytes, or with `decoded`, those bytes with `Content-Encoding` undone. */
  getBody(id: RequestId, options?: { decoded?: boolean }): Promise<Uint8Array<ArrayBuffer>>;
  bodyUrl(id: RequestId): string;
  deleteRequest(id: RequestId): Promise<void>;
  clearRequests(): Promise<void>;
  /** An address for the socket that needs no headers, good for a short while. */
  socketUrl(): Promise<string>;
}

/** A body nested as deeply as capture allows sits a few levels further down in a reply. */
export function parseReply<T>(text: string): T {
  return readJson(text, { maxDepth: MAX_JSON_DEPTH + 8 }) as T;
}

function call({ server, key }: Connection, method: string, path: string, body?: object): Promise<Response> {
  const headers: Record<string, string> = {};
  if (key) headers.authorization = `Bearer ${key}`;
  if (body) headers["content-type"] = "application/json";
  return send(new URL(path, server), { method, headers, body: JSON.stringify(body) });
}

async function read<T>(response: Response | Promise<Response>): Promise<T> {
  return parseReply(await (await response).text());
}

function search(parameters: object): string {
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  return given.length === 0 ? "" : `?${new URLSearchParams(given)}`;
}

export function createEndpoint(connection: Connection, settings: NewEndpoint = {}): Promise<CreatedEndpoint> {
  return read(call(connection, "POST", "/api/endpoints/", settings));
}

export function endpointClient(connection: Connection, slug: string): EndpointClient {
  const endpoint = `/endpoints/${encodeURIComponent(slug)}/`;
  const base = `/api${endpoint}`;
  const request = (id: RequestId) => `${base}requests/${encodeURIComponent(id)}/`;
  const remove = async (path: string) => void (await call(connection, "DELETE", path));

  return {
    get: () => read(call(connection, "GET", base)),
    update: (changes) => read(call(connection, "PATCH", base, changes)),
    delete: () => remove(base),
    async listSummaries(options) {
      const response = await call(connection, "GET", `${base}requests/${search({ ...options, view: "summary" })}`);
      const total = Number(response.headers.get("x-total-count"));
      return { items: await read(response), total, hasMore: response.headers.has("link") };
    },
    getRequest: (id) => read(call(connection, "GET", request(id))),
    async getBody(id, options = {}) {
      const response = await call(connection, "GET", `${request(id)}body${search(options)}`);
      return new Uint8Array(await response.arrayBuffer());
    },
    bodyUrl: (id) => new URL(`${request(id)}body`, connection.server).href,
    deleteRequest: (id) => remove(request(id)),
    clearRequests: () => remove(`${base}requests/`),
    async socketUrl() {
      const { ticket } = await read<Ticket>(call(connection, "POST", `${base}tickets/`));
      return new URL(`/ws${endpoint}${search({ ticket })}`, connection.server).href.replace(/^http/, "ws");
    },
  };
}
