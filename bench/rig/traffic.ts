import { once } from "node:events";
import { createRequire } from "node:module";
import { Pool, WebSocket } from "undici";
import { createEndpoint, type EndpointClient, endpointClient } from "../../core/client/client.ts";
import type { CreatedEndpoint, NewEndpoint } from "../../core/wire/endpoint.ts";

export interface Target extends CreatedEndpoint {
  client: EndpointClient;
}

export async function newEndpoint(server: string, settings?: NewEndpoint): Promise<Target> {
  const endpoint = await createEndpoint({ server }, settings);
  return { ...endpoint, client: endpointClient({ server, key: endpoint.key }, endpoint.slug) };
}

export const PAYLOAD_BYTES = 7700;

const events: { name: string; examples: object[] }[] = createRequire(import.meta.url)("@octokit/webhooks-examples");
const distance = ({ text }: { text: string }) => Math.abs(text.length - PAYLOAD_BYTES);
const [example] = events
  .flatMap(({ name, examples }) => examples.map((each) => ({ name, text: JSON.stringify(each) })))
  .sort((a, b) => distance(a) - distance(b)) as [{ name: string; text: string }];

export const GITHUB_HEADERS = {
  "content-type": "application/json",
  "user-agent": "GitHub-Hookshot/0000000",
  "x-github-event": example.name,
};

/** GitHub's example that is nearest to 7.7 KB, with a field that differs from one to the next. */
export function githubPayload(n: number): string {
  return `{"n":${n},${example.text.slice(1)}`;
}

export interface Sender extends AsyncDisposable {
  /** Rejects unless the answer is 200. */
  send(body: string | Uint8Array): Promise<void>;
  /** With every connection kept busy. */
  sendMany(count: number, bodyOf?: (n: number) => string): Promise<void>;
}

export function openSender(url: string, connections = 1): Sender {
  const { origin, pathname: path } = new URL(url);
  const pool = new Pool(origin, { connections });

  async function send(body: string | Uint8Array): Promise<void> {
    const headers = { ...GITHUB_HEADERS, "x-github-delivery": crypto.randomUUID() };
    const answer = await pool.request({ method: "POST", path, headers, body });
    const text = await answer.body.text();
    if (answer.statusCode !== 200) throw new Error(`A hook was answered ${answer.statusCode}: ${text}`);
  }

  async function sendMany(count: number, bodyOf = githubPayload): Promise<void> {
    let sent = 0;
    const keepBusy = async () => {
      while (sent < count) await send(bodyOf(++sent));
    };
    await Promise.all(Array.from({ length: connections }, keepBusy));
  }

  return { send, sendMany, [Symbol.asyncDispose]: () => pool.close() };
}

export interface Listener extends Disposable {
  /** Resolves once `count` requests in all have been heard. Rejects if one is skipped or repeated, or the socket closes. */
  heard(count: number): Promise<void>;
}

export async function listen(client: EndpointClient): Promise<Listener> {
  const socket = new WebSocket(await client.socketUrl());
  const news = new EventTarget();
  let [total, last] = [0, 0];
  let fault: string | undefined;
  socket.addEventListener("message", ({ data }) => {
    const seq = Number(/^\{"type":"request\.received".*?"seq":(\d+)/.exec(data.slice(0, 200))?.[1]);
    if (!seq) return;
    if (last > 0 && seq !== last + 1) fault ??= `#${seq} came after #${last}.`;
    [total, last] = [total + 1, seq];
    news.dispatchEvent(new Event("change"));
  });
  socket.addEventListener("close", ({ code }) => {
    fault ??= `The socket was closed with ${code}.`;
    news.dispatchEvent(new Event("change"));
  });
  await once(socket, "open");
  return {
    async heard(count) {
      while (total < count && !fault) await once(news, "change");
      if (fault) throw new Error(fault);
    },
    [Symbol.dispose]: () => socket.close(),
  };
}
