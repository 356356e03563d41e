import { once } from "node:events";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { createEndpoint, endpointClient } from "../../core/client/client.ts";

/** A new endpoint, with a client that holds its key. */
export async function newEndpoint(server, settings) {
  const endpoint = await createEndpoint({ server }, settings);
  const hookPath = `/hooks/${endpoint.slug}/`;
  return { ...endpoint, hookPath, client: endpointClient({ server, key: endpoint.key }, endpoint.slug) };
}

/** Sends exactly these lines to a loopback port, where fetch would add, drop or tidy something. */
export async function sendRaw(port, lines, body = "") {
  const socket = connect(port, "127.0.0.1");
  socket.write(`${[...lines, "Connection: close"].join("\r\n")}\r\n\r\n${body}`);
  const answer = (await text(socket)).replace("HTTP/1.1 100 Continue\r\n\r\n", "");
  return { status: Number(answer.split(" ", 2)[1]), answer };
}

/** Opens the endpoint's socket, posts a hook, and resolves to the request that the socket reports. */
export async function watchOneHook({ client, url }, body) {
  const socket = new WebSocket(await client.socketUrl());
  await Promise.race([once(socket, "open"), once(socket, "close")]);
  if (socket.readyState !== WebSocket.OPEN) throw new Error("The socket was refused.");
  const [[message]] = await Promise.all([once(socket, "message"), fetch(url, { method: "POST", body })]);
  socket.close();
  return JSON.parse(message.data).request;
}
