import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** A loopback server, for the length of one test, that records what it receives and then calls `answer`. */
export async function startReceiver(
  answer = (reply) => reply.end(),
  { port: wanted = 0, host = "127.0.0.1", tls } = {},
) {
  const received = [];
  const server = (tls ? createSecureServer : createServer)(tls ?? {}, async (incoming, reply) => {
    const request = { method: incoming.method, url: incoming.url, headers: incoming.headers };
    received.push({ ...request, body: await buffer(incoming) });
    answer(reply, request);
  });
  await once(server.listen(wanted, host), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const { port } = server.address();
  return { url: `${tls ? "https" : "http"}://127.0.0.1:${port}`, port, received };
}
