import { Agent, type ClientRequest, type IncomingMessage, request, type ServerResponse } from "node:http";
import { type Duplex, Transform } from "node:stream";
import type { ErrorBody } from "../../core/wire/error.ts";
import { MAX_BODY_BYTES } from "../../core/wire/limits.ts";
import { isLoopback } from "../../core/wire/loopback.ts";
import { watchForClose } from "./close-frame.ts";

/** workerd closes a connection after five idle seconds; giving it up sooner means never writing to a closing one. */
const agent = new Agent({ keepAlive: true, timeout: 2000 });

/** Node adds these unless told not to, and they would be stored as the sender's. */
const IMPLICIT_HEADERS = ["connection", "content-length", "transfer-encoding"];

/** workerd would take this one for the request's `cf` object. */
export const RUNTIME_HEADER = "mf-cf-blob";

/**
 * More than any route takes, and less than the Worker reads of a body that it refuses. If it left some unread, workerd
 * would reset the connection, and the refusal could be lost with it.
 */
const MAX_RELAYED_BYTES = 2 * MAX_BODY_BYTES;

/** How long a refused sender may go on writing. Many read no answer until they have finished. */
export const MAX_DRAIN_MS = 10_000;

const UNAVAILABLE: ErrorBody = { error: "The server could not finish this request. Try again.", code: "unavailable" };

function open(incoming: IncomingMessage, worker: URL): ClientRequest {
  const { method, url: path, headersDistinct: headers } = incoming;
  const outgoing = request({ agent, host: worker.hostname, port: worker.port, method, path, setDefaultHeaders: false });
  for (const [name, values = []] of Object.entries(headers)) {
    if (name !== RUNTIME_HEADER) outgoing.setHeader(name, values);
  }
  for (const name of IMPLICIT_HEADERS) if (!headers[name]) outgoing.removeHeader(name);
  // With Expect, Node writes the head in the socket's default encoding, which would encode its bytes a second time.
  outgoing.on("socket", (socket) => socket.setDefaultEncoding("latin1"));

  // As at Cloudflare's edge, a sender cannot name its own address. A tunnel on this machine may name the sender's.
  const peer = (incoming.socket.remoteAddress ?? "").replace(/^::ffff:/, "");
  if (!isLoopback(peer) || !headers["cf-connecting-ip"]) outgoing.setHeader("cf-connecting-ip", peer);
  return outgoing;
}

export function refuse(reply: ServerResponse, status: number, body: ErrorBody): void {
  reply.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
}

export function answerUnavailable(reply: ServerResponse): void {
  if (!reply.headersSent) refuse(reply.setHeader("retry-after", "5"), 503, UNAVAILABLE);
}

/** Ends after `maxBytes`, and discards the rest. */
function cutAt(maxBytes: number): Transform {
  let room = maxBytes;
  return new Transform({
    transform(part: Buffer, _, done) {
      if (room > 0) {
        this.push(part.subarray(0, room));
        room -= part.length;
        if (room <= 0) this.push(null);
      }
      done();
    },
  });
}

function endOnceSent(incoming: IncomingMessage, reply: ServerResponse): void {
  if (incoming.complete) return void reply.end();
  const timer = setTimeout(() => reply.end(), MAX_DRAIN_MS);
  reply.on("close", () => clearTimeout(timer));
  incoming.on("end", () => reply.end());
  incoming.unpipe().resume();
}

/** Passes one request to the Worker as it came, and the Worker's answer back. */
export function relayRequest(incoming: IncomingMessage, reply: ServerResponse, worker: URL): void {
  const outgoing = open(incoming, worker);
  if (Number(incoming.headers["content-length"]) > MAX_RELAYED_BYTES) {
    outgoing.setHeader("content-length", MAX_RELAYED_BYTES);
  }
  outgoing.on("response", (answer) => {
    reply.writeHead(answer.statusCode as number, answer.rawHeaders);
    answer.on("error", () => reply.destroy()).on("end", () => endOnceSent(incoming, reply));
    answer.pipe(reply, { end: false });
  });
  outgoing.on("error", () => answerUnavailable(reply));
  // A sender that hangs up must look the same to the Worker, or half a body would pass for a whole one.
  reply.on("close", () => {
    if (!outgoing.writableEnded || !reply.writableFinished) outgoing.destroy();
    incoming.unpipe().resume();
  });
  incoming.pipe(cutAt(MAX_RELAYED_BYTES)).pipe(outgoing);
}

function headOf({ statusCode, statusMessage, headersDistinct }: IncomingMessage): string {
  const lines = Object.entries(headersDistinct)
    .filter(([name]) => name !== "transfer-encoding")
    .flatMap(([name, values = []]) => values.map((value) => `${name}: ${value}\r\n`));
  return `HTTP/1.1 ${statusCode} ${statusMessage}\r\n${lines.join("")}\r\n`;
}

function closeFrameFrom(socket: Duplex): Promise<void> {
  const hasClosed = watchForClose();
  return new Promise((resolve) => socket.on("data", (part: Buffer) => hasClosed(part) && resolve()));
}

/** Joins a client to the Worker once the Worker has accepted its WebSocket, or passes on the refusal. */
export function relaySocket(incoming: IncomingMessage, client: Duplex, early: Buffer, worker: URL): void {
  const outgoing = open(incoming, worker);
  outgoing.on("upgrade", (answer, upstream, first) => {
    client.write(headOf(answer));
    upstream.unshift(first);
    client.unshift(early);
    upstream.on("error", () => client.destroy());
    client.on("close", () => upstream.destroy());
    client.pipe(upstream).pipe(client);
    // A client waits for the server to hang up. If it has never sent a message, workerd does not until the hub hibernates.
    // Nor does it read on after a message that is too large, behind which the client's Close frame would wait.
    const workerClosed = closeFrameFrom(upstream).then(() => client.unpipe(upstream).resume());
    void Promise.all([closeFrameFrom(client), workerClosed]).then(() => client.end());
  });
  outgoing.on("response", (answer) => {
    client.write(headOf(answer));
    answer.on("error", () => client.destroy()).pipe(client);
  });
  outgoing.on("error", () => client.destroy());
  outgoing.end();
}
