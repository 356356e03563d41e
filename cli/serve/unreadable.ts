import { type ServerResponse, STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import type { ErrorBody } from "../../core/wire/error.ts";
import { MAX_DRAIN_MS } from "./relay.ts";

/** Cloudflare's limit. Node's own, 16 KB, would refuse requests that a deployment takes. */
export const MAX_HEADER_BYTES = 128 * 1024;

function refusalOf({ code, reason }: { code?: string; reason?: string }): [number, ErrorBody] {
  if (code === "HPE_HEADER_OVERFLOW") {
    const error = `The URL and headers are larger than the limit of ${MAX_HEADER_BYTES} bytes.`;
    return [431, { error, code: "head_too_large" }];
  }
  if (code === "ERR_HTTP_REQUEST_TIMEOUT") {
    return [408, { error: "The request took too long to arrive.", code: "request_timeout" }];
  }
  return [400, { error: `The request is not valid HTTP: ${reason ?? code}.`, code: "invalid_http" }];
}

/** Node's own refusal names no cause, and is lost with the connection if the sender is still writing. */
export function refuseUnreadable(
  cause: NodeJS.ErrnoException,
  client: Duplex & { _httpMessage?: ServerResponse },
): void {
  // The parser fails again on each further piece.
  if (client.writableEnded) return;
  const underWay = client._httpMessage;
  if (!client.writable || underWay?.headersSent) return void client.destroy();

  const [status, body] = refusalOf(cause);
  const json = JSON.stringify(body);
  const head = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\ncontent-type: application/json\r\nconnection: close`;
  client.end(`${head}\r\ncontent-length: ${Buffer.byteLength(json)}\r\n\r\n${json}`);
  // A request that has reached the Worker must be broken off at once, or it could still be stored.
  if (underWay) return void client.destroy();
  const timer = setTimeout(() => client.destroy(), MAX_DRAIN_MS);
  client.on("close", () => clearTimeout(timer));
}
