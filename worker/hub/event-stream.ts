import type { Message } from "../../core/wire/message.ts";
import { logFailure } from "../log.ts";
import { MINUTE_MS } from "../time.ts";
import { CLOSE } from "./sockets.ts";

const KEEP_ALIVE_MS = 15_000;
const RECONNECT_MS = 1000;

/** One call's allowance of CPU and subrequests must last the whole stream, and a reader's leaving can go unnoticed. */
const LIFE_MS = 10 * MINUTE_MS;

/** Past this the hub is left, and joined again from the same place once the reader has caught up. */
const MAX_QUEUED_BYTES = 4 * 1024 * 1024;

/** The cursor after a message, if it moves it. */
function seqAfter(message: Message): number | undefined {
  if (message.type === "request.received") return message.request.seq;
  return message.type === "gap" ? message.to_seq : undefined;
}

/**
 * The messages of a socket to the hub, as server-sent events. The Worker holds the stream, since a hub that did could
 * not hibernate. Any failure ends it, which makes an EventSource reconnect where an error status would stop it.
 */
export function eventStream(afterSeq: number, connect: (seq: number) => Promise<WebSocket>): ReadableStream {
  const encoder = new TextEncoder();
  let isOver = false;
  let controller: ReadableStreamDefaultController<Uint8Array>;
  let leaveHub: (() => void) | undefined;
  let seq = afterSeq;

  const write = (lines: string) => controller.enqueue(encoder.encode(`${lines}\n\n`));
  const keepAlive = setInterval(() => write(": keep-alive"), KEEP_ALIVE_MS);
  const deadline = setTimeout(end, LIFE_MS);

  function release(): void {
    isOver = true;
    clearInterval(keepAlive);
    clearTimeout(deadline);
    leaveHub?.();
  }

  function end(): void {
    if (!isOver) controller.close();
    release();
  }

  function pass(json: string): void {
    const moved = seqAfter(JSON.parse(json));
    seq = moved ?? seq;
    // A sender's JSON is passed on as written, and can hold a line break only as white space.
    write(`${moved === undefined ? "" : `id: ${moved}\n`}data: ${json.replace(/[\r\n]/g, " ")}`);
    if ((controller.desiredSize as number) < -MAX_QUEUED_BYTES) leaveHub?.();
  }

  async function joinHub(): Promise<void> {
    const socket = await connect(seq);
    const joined = new AbortController();
    socket.addEventListener("message", ({ data }) => pass(data as string), { signal: joined.signal });
    for (const type of ["close", "error"] as const) socket.addEventListener(type, end, { signal: joined.signal });
    leaveHub = () => {
      leaveHub = undefined;
      joined.abort();
      socket.close(CLOSE.normal);
    };
    socket.accept();
    if (isOver) leaveHub();
    else write(": connected");
  }

  return new ReadableStream<Uint8Array>(
    {
      start(given) {
        controller = given;
        // With an id from the start, a client that is cut off before its first event still misses nothing.
        write(`retry: ${RECONNECT_MS}\nid: ${seq}`);
      },
      async pull() {
        if (leaveHub) return;
        await joinHub().catch((error) => {
          logFailure("stream", error);
          end();
        });
      },
      cancel: release,
    },
    // With no room of its own, the stream pulls only when the reader has taken everything and waits for more.
    new ByteLengthQueuingStrategy({ highWaterMark: 0 }),
  );
}
