import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";

/** A loopback relay to `port`, for the length of one test, that can fall silent as a dead network does. */
export async function startTcpProxy(port) {
  const links = new Set();
  let isSilent = false;
  const server = createServer((near) => {
    const link = { sockets: [near, connect(port, "127.0.0.1")], isDead: isSilent };
    links.add(link);
    link.sockets.forEach((socket, side) => {
      const other = link.sockets[1 - side];
      socket.on("data", (piece) => link.isDead || other.write(piece));
      socket.on("close", () => link.isDead || other.end());
      socket.on("error", () => {});
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const { sockets } of links) for (const socket of sockets) socket.destroy();
  });
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    /** Nothing passes and nothing closes. A connection that was silenced stays so. */
    silence() {
      isSilent = true;
      for (const link of links) link.isDead = true;
    },
    recover() {
      isSilent = false;
    },
  };
}
