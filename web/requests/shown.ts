import { type Accessor, createMemo } from "solid-js";
import type { CapturedRequest } from "../../core/wire/request.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { createLoad, type Load } from "../ui/load.tsx";
import { useInbox } from "./inbox.ts";

/** The request in the panel, and the one it is compared with, if there is one. */
export interface Shown {
  request: CapturedRequest;
  baseline?: CapturedRequest;
}

export function createShown(seq: Accessor<number>): Load<Shown> {
  const { client } = useEndpoint();
  const { feed, library } = useInbox();

  const wanted = createMemo(
    () => {
      const index = feed.items().findIndex((item) => item.seq === seq());
      const previous = index < 0 ? undefined : feed.items()[index + 1]?.seq;
      return { seq: seq(), previous, mustAsk: previous === undefined && (index < 0 || feed.window()?.hasMore) };
    },
    undefined,
    { equals: (a, b) => JSON.stringify(a) === JSON.stringify(b) },
  );

  return createLoad(wanted, async ({ seq, previous, mustAsk }) => {
    const before = mustAsk ? (await client.listSummaries({ before: seq, limit: 1 })).items[0]?.seq : previous;
    const [request, baseline] = await Promise.all([library.request(seq), before ? library.request(before) : undefined]);
    return { request, baseline };
  });
}
