import { useSearchParams } from "@solidjs/router";
import { type Accessor, type JSX, Show } from "solid-js";
import type { Page } from "../../core/client/call.ts";
import { Button } from "./button.tsx";

/** The place in a paged list, kept in the URL as `?before=`. */
export function usePlace(): Accessor<{ limit: number; before?: number }> {
  const [params] = useSearchParams();
  return () => ({ limit: 50, before: Number(params.before) || undefined });
}

export function Pager(props: { page: Page<unknown> }): JSX.Element {
  const [params, setParams] = useSearchParams();
  return (
    <Show when={props.page.hasMore || params.before}>
      <div class="mt-4 flex justify-center gap-2">
        <Button disabled={!params.before} onClick={() => setParams({ before: undefined })}>
          Newest
        </Button>
        <Button disabled={!props.page.hasMore} onClick={() => setParams({ before: props.page.next })}>
          Older
        </Button>
      </div>
    </Show>
  );
}
