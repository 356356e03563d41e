import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { digest } from "./bodies.ts";
import { markOf } from "./senders.ts";

/** A destination's target, which turns one delivery in a hundred away. It keeps the digests of those that it takes. */
export async function startTarget(random) {
  const taken = [];
  const server = createServer(async (incoming, reply) => {
    const body = await buffer(incoming).catch(() => null);
    if (!body || random(100) === 0) return reply.writeHead(500).end();
    const { headers } = incoming;
    taken.push({ mark: markOf(headers, body), digest: digest(body), id: headers["hookdiff-delivery-id"] });
    reply.end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${server.address().port}`, taken };
}
