import { connect } from "node:net";
import type { Dispatcher } from "undici";
import { isLoopback } from "../../core/wire/loopback.ts";
import { CONNECT_OPTIONS, createDispatcher } from "../network.ts";
import { type Answer, readAnswer } from "./answer.ts";
import type { Outgoing } from "./outgoing.ts";

export type Attempt = { durationMs: number } & (
  | ({ outcome: "answered" } & Answer)
  /** `down`: the app never saw it. `dropped`: it closed the connection. `failed`: it timed out, or is no HTTP server. */
  | { outcome: "down" | "dropped" | "failed"; reason: string }
);

interface TargetOptions {
  timeoutMs: number;
  maxReplyBytes: number;
  insecure?: boolean;
}

const DROPPED = ["UND_ERR_SOCKET", "ECONNRESET", "EPIPE"];
const UNSENDABLE = ["UND_ERR_INVALID_ARG", "UND_ERR_NOT_SUPPORTED"];
const HOLD_MS = 300;

export function openTarget(
  url: URL,
  options: TargetOptions,
): (outgoing: Outgoing, signal: AbortSignal) => Promise<Attempt> {
  const dispatcher = createDispatcher({ silenceMs: 0, insecure: options.insecure, direct: isLoopback(url.hostname) });

  return async ({ method, path, headers, body }, stop) => {
    const started = performance.now();
    const elapsed = () => Math.round(performance.now() - started);
    const deadline = new AbortController();
    const abort = () => deadline.abort();
    let timer: ReturnType<typeof setTimeout> | undefined;
    // The clock starts once there is a connection, so that a host that does not answer counts as down, not as slow.
    const timed = dispatcher.compose(onStart(() => (timer ??= setTimeout(abort, options.timeoutMs))));
    stop.addEventListener("abort", abort);
    try {
      // A header's value goes out as the UTF-8 that it came in as.
      const flat = [...headers].flatMap(([name, value]) => [name, Buffer.from(value).toString("latin1")]);
      const response = await timed.request({
        origin: url.origin,
        method,
        path,
        headers: flat,
        body,
        signal: deadline.signal,
      });
      return { outcome: "answered", ...(await readAnswer(response, options.maxReplyBytes)), durationMs: elapsed() };
    } catch (error) {
      stop.throwIfAborted();
      const durationMs = elapsed();
      if (deadline.signal.aborted)
        return { outcome: "failed", reason: `no answer within ${options.timeoutMs / 1000} s`, durationMs };
      const { code = "", message } = error as NodeJS.ErrnoException;
      if (timer === undefined && !UNSENDABLE.includes(code))
        return { outcome: "down", reason: whyDown(code, message), durationMs };
      if (!DROPPED.includes(code)) return { outcome: "failed", reason: message, durationMs };
      const outcome = isLoopback(url.hostname) && !(await holdsConnections(url)) ? "down" : "dropped";
      return { outcome, reason: "connection closed without an answer", durationMs };
    } finally {
      clearTimeout(timer);
      stop.removeEventListener("abort", abort);
    }
  };
}

function onStart(listener: () => void): Dispatcher.DispatcherComposeInterceptor {
  return (dispatch) => (options, handler) => {
    const start = handler.onRequestStart?.bind(handler);
    handler.onRequestStart = (controller, context) => {
      listener();
      start?.(controller, context);
    };
    return dispatch(options, handler);
  };
}

function whyDown(code: string, message: string): string {
  if (/CERT|SIGNATURE/.test(code)) return `${message}; --insecure accepts its certificate`;
  if (code.startsWith("ERR_SSL")) return "it does not speak HTTPS";
  return { ECONNREFUSED: "connection refused", ENOTFOUND: "no such host" }[code] ?? (message || code);
}

/** A forwarded port (Docker's, ssh's) accepts a connection even while the app behind it is down, and then closes it. */
function holdsConnections(url: URL): Promise<boolean> {
  const port = Number(url.port) || (url.protocol === "https:" ? 443 : 80);
  const socket = connect({ host: url.hostname.replace(/^\[|\]$/g, ""), port, ...CONNECT_OPTIONS });
  return new Promise<boolean>((resolve) => {
    socket.on("error", () => resolve(false)).on("close", () => resolve(false));
    socket.resume().setTimeout(HOLD_MS, () => resolve(true));
  }).finally(() => socket.destroy());
}
