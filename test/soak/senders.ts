import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { request } from "undici";
import { digest, drawBody, largeBody } from "./bodies.ts";

/** It keeps the traffic within what one machine can also deliver. */
const MAX_PAUSE_MS = 900;
const PATIENCE_MS = 40_000;

/** What a status promises: a request is `acknowledged`, `refused` and so never stored, or `unknown`. */
const fateOf = (status) => (status < 300 ? "acknowledged" : status < 500 ? "refused" : "unknown");

/** The name that a sender gave a request, from its headers, or from its body if it is an event. */
export const markOf = (headers, text) => headers["x-mark"] ?? /"mark":"([^"]+)"/.exec(text)?.[1];

async function post(url, headers, body) {
  try {
    const answer = await request(url, { method: "POST", headers, body, signal: AbortSignal.timeout(PATIENCE_MS) });
    await answer.body.dump();
    return answer.statusCode;
  } catch (error) {
    return error.name === "TimeoutError" ? "no answer in time" : "no connection";
  }
}

async function hook(endpoint, entry, random) {
  const { headers, body } = drawBody(entry.mark, random);
  Object.assign(entry, { digest: digest(body), path: `/p%20${entry.mark}`, query: `n=${random(1000)}&%C3` });
  const url = `${endpoint.url.replace(/\/$/, "")}${entry.path}?${entry.query}`;
  return post(url, { ...headers, "x-mark": entry.mark }, body);
}

/** An event that gets no clear answer is sent again under its key, and must still be stored once. */
async function event({ api, key }, { mark }) {
  const body = JSON.stringify({ event_type: "soak.event", data: { mark }, idempotency_key: mark });
  const send = () => post(`${api}events/`, { authorization: `Bearer ${key}` }, body);
  const status = await send();
  if (status < 500) return status;
  const again = await send();
  return again < 300 ? again : status;
}

const hangingUp = (isWhole) =>
  async function hangUp(endpoint, entry, random) {
    const { body } = random(12) === 0 ? largeBody(entry.mark) : { body: Buffer.from(`{"mark":"${entry.mark}"}`) };
    entry.digest = digest(body);
    const { port, pathname } = new URL(endpoint.url);
    const head = `POST ${pathname} HTTP/1.1\r\nHost: localhost\r\nx-mark: ${entry.mark}\r\nContent-Length: ${body.length}`;
    const socket = connect(port, "127.0.0.1").on("error", () => {});
    socket.write(`${head}\r\n\r\n`);
    await new Promise((written) => socket.write(isWhole ? body : body.subarray(0, body.length / 2), written));
    await sleep(random(isWhole ? 20 : 200));
    if (!socket.closed) await once(socket.destroy(), "close").catch(() => {});
    return isWhole ? "hung up after" : "hung up during";
  };

/** Sends a request of any kind, and writes it in its endpoint's ledger. */
async function sendOne(sender, mark, endpoint, random) {
  const entry = { mark, sender, fate: "unknown" };
  endpoint.ledger.set(mark, entry);
  const roll = random(100);
  const send = roll < 84 ? hook : roll < 92 ? event : hangingUp(roll < 97);
  entry.status = await send(endpoint, entry, random);
  entry.fate = entry.status === "hung up during" ? "refused" : fateOf(entry.status);
}

export async function keepSending(name, endpoint, random, signal) {
  for (let n = 1; !signal.aborted; n++) {
    await sendOne(name, `${name}-${n}`, endpoint, random);
    await sleep(random(MAX_PAUSE_MS));
  }
}

/** Many senders in the same instant, so that their hooks share batches. */
export async function keepBursting(endpoints, random, signal) {
  for (let n = 1; !signal.aborted; n++) {
    const chosen = [0, 1].map(() => endpoints[random(endpoints.length)]);
    const marks = Array.from({ length: 20 + random(60) }, (_, at) => `burst${n}-${at}`);
    await Promise.all(marks.map((mark, at) => sendOne(mark, mark, chosen[at % 2], random)));
    await sleep(random(3000));
  }
}

/** A deletion that fails may still have happened, so it is noted first. */
export async function keepDeleting({ client, deleted }, random, signal) {
  while (!signal.aborted) {
    await sleep(100 + random(300));
    try {
      const { items } = await client.listSummaries({ limit: 20 });
      const chosen = items.find(({ body_size }) => body_size >= 1024 * 1024) ?? items[random(20)];
      if (!chosen) continue;
      const { headers, body, seq } = await client.getRequest(chosen.id);
      const deletion = { seq, isCertain: false };
      deleted.set(markOf(headers, JSON.stringify(body)), deletion);
      await client.deleteRequest(chosen.id);
      deletion.isCertain = true;
    } catch (error) {
      if (error.name !== "ApiError") throw error;
    }
  }
}
