import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { ErrorBody } from "../../core/wire/error.ts";
import { Failure } from "../failure.ts";
import { answerUnavailable, refuse, relayRequest, relaySocket } from "./relay.ts";
import { MAX_HEADER_BYTES, refuseUnreadable } from "./unreadable.ts";

interface ListenerOptions {
  host: string;
  port: number;
  /** Pass hooks and the health routes alone, whatever Host a request claims. */
  hooksOnly: boolean;
  workerUrl(): Promise<URL>;
}

const HOOKS_ONLY: ErrorBody = {
  error: "This address takes hooks alone. The dashboard and the API are on the loopback address printed at start-up.",
  code: "local_only",
};

/** Judged both as it was sent and with its dots resolved, so that it does not matter which the Worker goes by. */
function isHookOrHealth({ url = "" }: IncomingMessage): boolean {
  const paths = [url.replace(/^https?:\/\/[^/?]+|\?.*/g, ""), URL.parse(url, "http://localhost")?.pathname ?? ""];
  return paths.every((path) => /^\/(?:hooks\/|(?:healthz|readyz)\/?$)/.test(path));
}

function explain({ code, message }: NodeJS.ErrnoException, { host, port }: ListenerOptions): string {
  if (code === "EADDRINUSE") return `Port ${port} is in use. Stop what is using it, or choose another with --port.`;
  if (code === "EACCES") return `This user may not listen on port ${port}. Choose one above 1023 with --port.`;
  return `Cannot listen on ${host} (${message}). Give --host an address of this machine.`;
}

/** Listens in front of the Worker, and resolves to the port. */
export async function listen(options: ListenerOptions): Promise<number> {
  const { host, port, hooksOnly, workerUrl } = options;

  function handle(incoming: IncomingMessage, reply: ServerResponse): void {
    if (hooksOnly && !isHookOrHealth(incoming)) {
      refuse(reply, 403, HOOKS_ONLY);
      return;
    }
    // With a forwarding header, a Worker in local mode applies the same rule again.
    if (hooksOnly) incoming.headersDistinct["x-forwarded-for"] = [incoming.socket.remoteAddress ?? ""];
    workerUrl()
      .then((worker) => relayRequest(incoming, reply, worker))
      .catch(() => answerUnavailable(reply));
  }

  const server = createServer({
    maxHeaderSize: MAX_HEADER_BYTES,
    keepAliveTimeout: 75_000,
    // Anywhere else, Upgrade is one more header to capture: Java's HTTP client offers h2c with every request.
    shouldUpgradeCallback: ({ url = "" }) => !hooksOnly && url.startsWith("/ws/"),
  });
  // Past its default count, Node drops headers in silence.
  server.maxHeadersCount = 0;
  server.on("request", handle).on("checkExpectation", handle).on("clientError", refuseUnreadable);
  server.on("upgrade", (incoming, client, early) => {
    client.on("error", () => client.destroy());
    workerUrl()
      .then((worker) => relaySocket(incoming, client, early, worker))
      .catch(() => client.destroy());
  });

  await once(server.listen(port, host), "listening").catch((error: NodeJS.ErrnoException) => {
    throw new Failure(explain(error, options));
  });
  return (server.address() as AddressInfo).port;
}
