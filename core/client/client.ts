import { toBase64 } from "../body/base64.ts";
import { stringifyJson } from "../json/stringify.ts";
import type {
  ChangedEndpoint,
  CreatedEndpoint,
  Endpoint,
  EndpointChanges,
  NewEndpoint,
  Ticket,
} from "../wire/endpoint.ts";
import type { NewEvent, Published } from "../wire/event.ts";
import type { HistoryPoint } from "../wire/history.ts";
import type { ImportHead } from "../wire/import.ts";
import type { ReplayOptions, ReplayResult, Signed, SignInput } from "../wire/replay.ts";
import type { NewReply, NumberedReply } from "../wire/reply.ts";
import type { CapturedRequest, RequestSummary } from "../wire/request.ts";
import type { HookResponse } from "../wire/response.ts";
import type { Shape } from "../wire/shape.ts";
import { type ApiError, receiveStream } from "./api-error.ts";
import { type Connection, call, type Page, read, readPage, requestInit, search, segment } from "./call.ts";
import { fitReply } from "./fit-reply.ts";

export interface HistoryOptions {
  limit?: number;
  before?: number;
  after?: number;
  /** The empty string stands for requests that have none. */
  event_type?: string;
  /** A subject's id. */
  subject?: string;
}

export interface ListOptions extends HistoryOptions {
  /** Which come first. The default is `newest`. */
  order?: "newest" | "oldest";
  q?: string;
  /** JSON text. */
  filter?: string;
}

/** A request's UUID or its `seq`. */
export type RequestId = string | number;

export interface EndpointClient {
  get(): Promise<Endpoint>;
  update(changes: EndpointChanges): Promise<ChangedEndpoint>;
  delete(): Promise<void>;
  listSummaries(options?: ListOptions): Promise<Page<RequestSummary>>;
  listRequests(options?: ListOptions & { view?: "bytes" }): Promise<Page<CapturedRequest>>;
  getRequest(id: RequestId): Promise<CapturedRequest>;
  /** The sender's bytes, or with `decoded`, those bytes with `Content-Encoding` undone. */
  getBody(id: RequestId, options?: { decoded?: boolean }): Promise<Uint8Array<ArrayBuffer>>;
  /** The sender's bytes, as they arrive. */
  streamBody(id: RequestId): Promise<ReadableStream<Uint8Array>>;
  bodyUrl(id: RequestId): string;
  /** Replaces any earlier reply. What is past the server's limits is cut off first. */
  recordReply(id: RequestId, reply: NewReply): Promise<void>;
  /** Several at once, each within the limits. One whose request is gone is passed over. */
  recordReplies(replies: NumberedReply[]): Promise<void>;
  /** Needs the key. Resolves to false if the endpoint already holds a request with the head's id. */
  importRequest(head: ImportHead, body: Uint8Array<ArrayBuffer>): Promise<boolean>;
  /** Needs the key. Numbers in `data` that came from `parseJson` keep their digits. */
  publish(event: NewEvent): Promise<Published>;
  /** Needs the key. The server sends the request. Any status of the target is a result, and no error. */
  replay(id: RequestId, options: ReplayOptions): Promise<ReplayResult>;
  /** Needs the key. Signs with the endpoint's secret, as its provider would now. */
  sign(input: SignInput): Promise<Signed>;
  /** Needs the key. Fails with the code `nobody_waiting` if the sender has had its answer. */
  respond(id: RequestId, response: HookResponse): Promise<void>;
  /** Needs the key. A sender that is waiting gets the configured response now. */
  declineToRespond(id: RequestId): Promise<void>;
  deleteRequest(id: RequestId): Promise<void>;
  clearRequests(): Promise<void>;
  history(path: string, options?: HistoryOptions): Promise<Page<HistoryPoint>>;
  shapes(): Promise<Shape[]>;
  forgetShapes(): Promise<void>;
  /** An address for the socket that needs no headers, good for a short while. `respond` makes senders wait. */
  socketUrl(options?: { respond?: boolean; keep?: boolean }): Promise<string>;
}

export function createEndpoint(connection: Connection, settings: NewEndpoint = {}): Promise<CreatedEndpoint> {
  return read(call(connection, "POST", "/api/endpoints/", settings));
}

/** The endpoints that the connection's key opens. */
export function listEndpoints(connection: Connection): Promise<Endpoint[]> {
  return read(call(connection, "GET", "/api/endpoints/"));
}

export function endpointClient(connection: Connection, slug: string): EndpointClient {
  const endpoint = `/endpoints/${segment(slug)}/`;
  const base = `/api${endpoint}`;
  const request = (id: RequestId) => `${base}requests/${segment(id)}/`;
  const bodyUrl = (id: RequestId) => new URL(`${request(id)}body`, connection.server).href;
  const list = <T>(options: ListOptions & { view?: "summary" | "bytes" }) =>
    readPage<T>(call(connection, "GET", `${base}requests/${search(options)}`), options.order);
  const remove = async (path: string) => void (await call(connection, "DELETE", path));

  return {
    get: () => read(call(connection, "GET", base)),
    update: (changes) => read(call(connection, "PATCH", base, changes)),
    delete: () => remove(base),
    listSummaries: (options) => list({ ...options, view: "summary" }),
    listRequests: (options = {}) => list(options),
    getRequest: (id) => read(call(connection, "GET", request(id))),
    async getBody(id, { decoded } = {}) {
      return (await call(connection, "GET", `${request(id)}body${decoded ? "?decoded=true" : ""}`)).bytes;
    },
    streamBody: async (id) => receiveStream(bodyUrl(id), requestInit(connection, "GET")),
    bodyUrl,
    recordReply: async (id, reply) => void (await call(connection, "PUT", `${request(id)}reply/`, fitReply(reply))),
    recordReplies: async (replies) => void (await call(connection, "PUT", `${base}replies/`, replies)),
    async importRequest(head, body) {
      const both = new Blob([`${JSON.stringify(head)}\n`, body], { type: "application/octet-stream" });
      try {
        await call(connection, "POST", `${base}requests/`, both);
        return true;
      } catch (error) {
        if ((error as ApiError).code === "already_imported") return false;
        throw error;
      }
    },
    publish: (event) =>
      read(call(connection, "POST", `${base}events/`, new Blob([stringifyJson(event)], { type: "application/json" }))),
    replay: (id, options) => read(call(connection, "POST", `${request(id)}replay/`, options)),
    sign: (input) => read(call(connection, "POST", `${base}sign/`, input)),
    async respond(id, { status, headers, body }) {
      await call(connection, "PUT", `${request(id)}response/`, { status, headers, body_base64: toBase64(body) });
    },
    declineToRespond: (id) => remove(`${request(id)}response/`),
    deleteRequest: (id) => remove(request(id)),
    clearRequests: () => remove(`${base}requests/`),
    history: (path, options) => readPage(call(connection, "GET", `${base}history/${search({ path, ...options })}`)),
    shapes: () => read(call(connection, "GET", `${base}shapes/`)),
    forgetShapes: () => remove(`${base}shapes/`),
    async socketUrl({ respond, keep } = {}) {
      const { ticket } = await read<Ticket>(call(connection, "POST", `${base}tickets/`));
      const query = search({ ticket, respond: respond || undefined, keep: keep || undefined });
      return new URL(`/ws${endpoint}${query}`, connection.server).href.replace(/^http/, "ws");
    },
  };
}
