import { Buffer } from "node:buffer";
import { decodeText } from "../../core/body/decode-text.ts";
import type { SignedRequest } from "../../core/signatures/scheme.ts";
import type { ReplayResult } from "../../core/wire/replay.ts";
import { bodyOf, type Content } from "../bodies/content.ts";
import { Refusal } from "../http/refusal.ts";

const MAX_REPLY_BYTES = 256 * 1024;
const TIMEOUT_MS = 15_000;

type Replayed = Omit<SignedRequest, "body"> & { body: Content };

const cannotReplay = (message: string) => new Refusal(400, "cannot_replay", message);

function requestOf({ url, method, headers, body }: Replayed, signal: AbortSignal): Request {
  const { username, password } = new URL(url);
  if (username || password) throw cannotReplay("Give the URL's credentials as an Authorization header.");
  if (body.length > 0 && /^(?:GET|HEAD)$/i.test(method)) {
    throw cannotReplay(`The server cannot send a ${method} with a body. Change the method, or empty the body.`);
  }
  try {
    const content = bodyOf(body, signal);
    return new Request(url, { method, headers: Object.entries(headers), body: content, redirect: "manual", signal });
  } catch {
    throw cannotReplay("The server cannot send this method, or one of these headers.");
  }
}

export async function readStart(
  { body, headers }: Response,
  maxBytes: number,
): Promise<Pick<ReplayResult, "body" | "body_truncated">> {
  const parts: Uint8Array[] = [];
  let size = 0;
  let isWhole = true;
  try {
    for await (const part of body ?? []) {
      parts.push(part);
      size += part.length;
      if (size > maxBytes) break;
    }
  } catch {
    // The status has come, and is worth showing.
    isWhole = false;
  }
  const body_truncated = !isWhole || size > maxBytes;
  const start = Buffer.concat(parts).subarray(0, maxBytes);
  const { text } = decodeText(start, headers.get("content-type") ?? undefined, body_truncated);
  return { body: text ?? new TextDecoder().decode(start), body_truncated };
}

/** Sends the request once, and follows no redirect. The time limit covers the reply's body too. */
export async function sendToTarget(outgoing: Replayed, timeoutMs = TIMEOUT_MS): Promise<ReplayResult> {
  const signal = AbortSignal.timeout(timeoutMs);
  const request = requestOf(outgoing, signal);
  const start = Date.now();
  const response = await fetch(request).catch(() => {
    if (signal.aborted) throw new Refusal(504, "target_timeout", `The target gave no answer in ${timeoutMs} ms.`);
    const message = `${new URL(outgoing.url).origin} cannot be reached, or closed the connection without an answer. Check the address, and that the app is running.`;
    throw new Refusal(502, "target_unreachable", message);
  });
  const names = [...response.headers.keys()];
  const headers = Object.fromEntries(names.map((name) => [name, response.headers.get(name) as string]));
  return {
    status: response.status,
    headers,
    ...(await readStart(response, MAX_REPLY_BYTES)),
    duration_ms: Date.now() - start,
  };
}
