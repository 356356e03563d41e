import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { WebSocket } from "undici";

import { digest } from "./bodies.ts";

/** A live message is made from the row as it was before D1 took it, so the two can differ. */
export function fingerprintOf({ id, headers, path, query, event_type, subject, preview, body_base64, received_at }) {
  return digest(JSON.stringify([id, headers, path, query, event_type, subject, preview, body_base64, received_at]));
}

// These read the wire themselves, since the project's client would hide a repeat.

async function overSocket({ api }, after, hear, signal) {
  const socket = new WebSocket(`${api.replace(/^http(.*)\/api\//, "ws$1/ws/")}?after=${after}`);
  socket.addEventListener("message", ({ data }) => hear(data), { signal });
  await once(socket, "close", { signal }).finally(() => socket.close());
}

async function overStream({ api }, after, hear, signal) {
  const answer = await fetch(`${api}stream/`, { headers: { "last-event-id": String(after) }, signal });
  let rest = "";
  for await (const text of answer.body.pipeThrough(new TextDecoderStream())) {
    if (signal.aborted) return;
    const lines = (rest + text).split("\n");
    rest = lines.pop();
    for (const line of lines) if (line.startsWith("data:")) hear(line.slice("data:".length));
  }
}

const WAYS = { socket: overSocket, stream: overStream };

/** Follows an endpoint from its start until the signal. It resumes after any break, and after `stayMs()` makes one. */
export function follow(endpoint, way, stayMs, signal) {
  const follower = { way, cursor: 0, connections: 0, heard: new Map(), faults: [] };

  function hear(text) {
    const { type, request, from_seq = request?.seq, to_seq = request?.seq } = JSON.parse(text);
    if (type !== "request.received" && type !== "gap") return;
    if (from_seq !== follower.cursor + 1) follower.faults.push(`#${from_seq} came after #${follower.cursor}`);
    follower.cursor = to_seq;
    if (request) follower.heard.set(request.seq, fingerprintOf(request));
  }

  async function keepFollowing() {
    for (; !signal.aborted; follower.connections++) {
      const leaving = new AbortController();
      const timer = setTimeout(() => leaving.abort(), stayMs());
      await WAYS[way](endpoint, follower.cursor, hear, AbortSignal.any([signal, leaving.signal])).catch(() => {});
      clearTimeout(timer);
      await sleep(200);
    }
  }

  void keepFollowing();
  return follower;
}
