import type { Content } from "../../core/body/document.ts";
import type { EndpointClient } from "../../core/client/client.ts";
import { bytesOf, contentOf } from "../../core/client/content.ts";
import type { CapturedRequest } from "../../core/wire/request.ts";

/** Whole requests and their bodies. They never change, so the recent ones are kept. */
export interface Library {
  keep(request: CapturedRequest): void;
  request(seq: number): Promise<CapturedRequest>;
  /** The sender's bytes. */
  bytes(request: CapturedRequest): Promise<Uint8Array<ArrayBuffer>>;
  content(request: CapturedRequest): Promise<Content>;
}

const REQUESTS_KEPT = 60;
/** A body can be 25 MiB. */
const CONTENTS_KEPT = 4;

function createCache<T>(size: number): (seq: number, load: () => Promise<T>) => Promise<T> {
  const entries = new Map<number, Promise<T>>();
  return (seq, load) => {
    const entry = entries.get(seq) ?? load();
    entries.delete(seq);
    entries.set(seq, entry);
    if (entries.size > size) entries.delete(entries.keys().next().value as number);
    entry.catch(() => entries.delete(seq));
    return entry;
  };
}

export function createLibrary(client: EndpointClient): Library {
  const requests = createCache<CapturedRequest>(REQUESTS_KEPT);
  const contents = createCache<Content>(CONTENTS_KEPT);

  return {
    keep: (request) => void requests(request.seq, async () => request),
    request: (seq) => requests(seq, () => client.getRequest(seq)),
    bytes: (request) => bytesOf(client, request),
    content(request) {
      const isAtHand = request.body_base64 !== null && !request.headers["content-encoding"];
      return isAtHand ? contentOf(client, request) : contents(request.seq, () => contentOf(client, request));
    },
  };
}
