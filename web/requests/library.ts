import { fromBase64 } from "../../core/body/base64.ts";
import type { Content } from "../../core/body/document.ts";
import type { ApiError } from "../../core/client/api-error.ts";
import type { EndpointClient } from "../../core/client/client.ts";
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

  async function bytes({ seq, body_base64 }: CapturedRequest): Promise<Uint8Array<ArrayBuffer>> {
    return body_base64 === null ? client.getBody(seq) : fromBase64(body_base64);
  }

  async function readContent(request: CapturedRequest): Promise<Content> {
    const contentType = request.headers["content-type"];
    if (!request.headers["content-encoding"]) return { bytes: await bytes(request), contentType };
    try {
      return { bytes: await client.getBody(request.seq, { decoded: true }), contentType };
    } catch (error) {
      if ((error as ApiError).status !== 422) throw error;
      return { bytes: await bytes(request), contentType: undefined };
    }
  }

  return {
    keep: (request) => void requests(request.seq, async () => request),
    request: (seq) => requests(seq, () => client.getRequest(seq)),
    bytes,
    content(request) {
      const isAtHand = request.body_base64 !== null && !request.headers["content-encoding"];
      return isAtHand ? readContent(request) : contents(request.seq, () => readContent(request));
    },
  };
}
