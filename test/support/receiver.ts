import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** A loopback server, for the length of one test, that records what it receives and then calls `answer`. */
export async function startReceiver(answer = (reply) => reply.end()) {
  const received = [];
  const server = createServer(async (incoming, reply) => {
    const request = { method: incoming.method, url: incoming.url, headers: incoming.headers };
    received.push({ ...request, body: await buffer(incoming) });
    answer(reply, request);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const { port } = server.address();
  return { url: `http://127.0.0.1:${port}`, port, received };
}
