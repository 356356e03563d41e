import { retryAfterMs } from "../../core/delivery/backoff.ts";
import { MAX_DESTINATION_HEADER_LENGTH } from "../../core/wire/limits.ts";
import { bodyOf } from "../bodies/content.ts";
import { readStart } from "../replay/send.ts";
import { iso } from "../time.ts";
import type { Outgoing } from "./outgoing.ts";
import { type Report, Unsendable } from "./report.ts";

const EXCERPT_LENGTH = 1000;

/** The status decides, so a reply that drips or never ends is not waited for. */
const EXCERPT_WAIT_MS = 1000;

/** Anything shorter is more likely a word of the reply than a secret. */
const MIN_SECRET_LENGTH = 8;

function requestOf({ url, method, headers, body }: Outgoing, signal: AbortSignal): Request {
  try {
    return new Request(url, {
      method,
      headers: Object.entries(headers),
      body: bodyOf(body, signal),
      redirect: "manual",
      signal,
    });
  } catch {
    throw new Unsendable(
      `The server cannot send this request as a ${method}. If it has a body, choose another method.`,
    );
  }
}

/** A target may echo the request, and the destination's headers are write-only. */
async function excerptOf(response: Response, secrets: string[]): Promise<string> {
  const { body } = await readStart(response, 4 * EXCERPT_LENGTH + MAX_DESTINATION_HEADER_LENGTH);
  const words = secrets.flatMap((secret) => [secret, ...secret.split(" ")]);
  const hidden = words.filter((word) => word.length >= MIN_SECRET_LENGTH);
  return hidden
    .reduce((text, word) => text.replaceAll(word, "[hidden]"), body)
    .slice(0, EXCERPT_LENGTH)
    .toWellFormed();
}

/** Follows no redirect. Its timers are cleared, since one that is left keeps an object from sleeping. */
export async function send(outgoing: Outgoing, timeoutSeconds: number): Promise<Report> {
  const controller = new AbortController();
  const abort = () => controller.abort();
  const start = Date.now();
  let timer = setTimeout(abort, timeoutSeconds * 1000);
  try {
    const response = await fetch(requestOf(outgoing, controller.signal)).catch(() => undefined);
    const timing = { at: iso(start), duration_ms: Date.now() - start };
    if (!response) {
      const error = controller.signal.aborted
        ? `The target gave no answer in ${timeoutSeconds} s.`
        : "The target cannot be reached, or closed the connection without an answer.";
      return { outcome: "failed", attempt: { ...timing, status: null, error, body: "" } };
    }
    clearTimeout(timer);
    timer = setTimeout(abort, EXCERPT_WAIT_MS);
    const body = await excerptOf(response, outgoing.secrets);
    return {
      outcome: response.ok ? "delivered" : "failed",
      attempt: { ...timing, status: response.status, error: null, body },
      retryAfterMs: retryAfterMs(response.headers.get("retry-after"), Date.now()),
    };
  } finally {
    clearTimeout(timer);
    abort();
  }
}
