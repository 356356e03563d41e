import { type Accessor, createEffect, createMemo, createSignal, onCleanup, untrack } from "solid-js";
import type { Content } from "../../core/body/document.ts";
import { endpointClient } from "../../core/client/client.ts";
import type { CapturedRequest } from "../../core/wire/request.ts";
import { type CandidateSearch, type Candidates, searchCandidates } from "../baseline/candidates.ts";
import { type Choice, RULES } from "../baseline/choice.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { useRemembered } from "../endpoints/remembered.tsx";
import { createDataMemo } from "../ui/data-memo.ts";
import { explain } from "../ui/failure.tsx";
import { createLoad, type Load } from "../ui/load.tsx";
import { useInbox } from "./inbox.ts";
import { createLibrary, type Library } from "./library.ts";
import type { RequestWindow } from "./request-window.ts";

/** One side of a comparison. `name` is `#7`, after the endpoint's name if that is another. */
export interface Side {
  name: string;
  request: CapturedRequest;
  content(): Promise<Content>;
}

/** The request in the panel, and the one it is compared with, if there is one. */
export interface Shown {
  current: Side;
  baseline?: Side;
  candidates: Accessor<Candidates>;
  /** What the baseline was found by. It is `previous` where the choice found nothing, and `remark` then says why. */
  used: Choice;
  remark?: string;
}

const NOTHING_EARLIER = {
  type: "No earlier request has this event type.",
  object: "No earlier request is about this object.",
};

/** The other baselines are looked for once a request has been on show this long, which in a burst none is. */
const LOOK_FURTHER_AFTER_MS = 150;

export function createShown(seq: Accessor<number>): Load<Shown> {
  const { client } = useEndpoint();
  const { feed, library, baseline, selection } = useInbox();
  const remembered = useRemembered();
  const libraries = new Map<string | undefined, Library>([[undefined, library]]);
  const [search, setSearch] = createSignal<CandidateSearch>();
  const isLost = () => Object.values(search()?.found() ?? {}).some((each) => each && feed.isGone(each.seq));
  const losses = createMemo<number>((count) => count + Number(isLost()), 0);
  const [asked, setAsked] = createSignal(seq());

  async function sideOf(seq: number, slug?: string): Promise<Side> {
    const other = slug === undefined ? undefined : { slug, ...remembered.find(slug) };
    const source =
      libraries.get(slug) ?? createLibrary(endpointClient(remembered.connection(slug as string), slug as string));
    libraries.set(slug, source);
    const request = await source.request(seq);
    return { name: `${other ? `${other.name ?? slug} ` : ""}#${seq}`, request, content: () => source.content(request) };
  }

  async function load({ seq, choice }: { seq: number; choice: Choice }, signal: AbortSignal): Promise<Shown> {
    const current = await sideOf(seq);
    const candidates = searchCandidates(current.request, untrack(feed.window) as RequestWindow, client);
    if (!signal.aborted) setSearch(candidates);
    const shown = { current, candidates: candidates.found };
    let remark: string | undefined;
    if (typeof choice === "object") {
      try {
        return { ...shown, used: choice, baseline: await sideOf(choice.seq, choice.slug) };
      } catch (error) {
        remark = explain(`load #${choice.seq} to compare with`, error);
      }
    } else if (choice !== "previous") {
      const found = await candidates.find(choice);
      if (found) return { ...shown, used: choice, baseline: await sideOf(found.seq) };
      remark = NOTHING_EARLIER[choice];
    }
    const previous = await candidates.find("previous");
    return { ...shown, used: "previous", remark, baseline: previous ? await sideOf(previous.seq) : undefined };
  }

  const shown = createLoad(
    createDataMemo(() => ({ seq: asked(), choice: baseline.choice(), losses: losses() })),
    load,
  );

  // Arrivals wait for the load under way, or a steady stream of them would cancel every one.
  createEffect(() => (selection.isPinned() || !shown.loading()) && setAsked(seq()));

  createEffect(() => {
    const candidates = search();
    const lookFurther = () => Promise.allSettled(RULES.map((rule) => candidates?.find(rule)));
    const timer = setTimeout(lookFurther, LOOK_FURTHER_AFTER_MS);
    onCleanup(() => clearTimeout(timer));
  });

  return shown;
}
