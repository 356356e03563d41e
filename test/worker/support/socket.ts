import { expect, onTestFinished } from "vitest";
import { PING } from "../../../core/wire/heartbeat.ts";
import { messageSchema } from "../../../core/wire/message.ts";
import { call } from "./client.ts";

export function upgrade(endpoint, query = "", options = {}) {
  const headers = { upgrade: "websocket", ...options.headers };
  return call(`/ws/endpoints/${endpoint.slug}/${query}`, { ...options, headers });
}

function brief({ type, request, from_seq, to_seq, seq, through_seq }) {
  if (type === "request.received") return request.seq;
  return [type, from_seq, to_seq, seq, through_seq].filter((part) => part !== undefined).join(" ");
}

export async function connect(endpoint, query = "", options = {}) {
  return listen(await upgrade(endpoint, query, options));
}

export function listen(response) {
  expect(response.status).toBe(101);
  const socket = response.webSocket;
  const texts = [];
  let pongs = 0;
  let onMessage = () => {};
  const messages = () => texts.map((text) => messageSchema.parse(JSON.parse(text)));
  async function until(isDone) {
    while (!isDone()) await new Promise((resolve) => (onMessage = resolve));
  }

  socket.addEventListener("message", ({ data }) => {
    if (JSON.parse(data).type === "pong") pongs++;
    else texts.push(data);
    onMessage();
  });
  const closed = new Promise((resolve) => socket.addEventListener("close", ({ code }) => resolve(code)));
  socket.accept();
  onTestFinished(() => socket.close());

  return {
    socket,
    texts,
    messages,
    closed,
    /** Waits for `count` messages and then a heartbeat, so that any extra one shows. A request appears as its seq. */
    async seen(count = 0) {
      await until(() => texts.length >= count);
      const before = pongs;
      socket.send(PING);
      await until(() => pongs > before);
      return messages().map(brief);
    },
  };
}
