import { type JSX, Show } from "solid-js";
import type { Comparison } from "../../core/view/comparison.ts";
import type { CapturedRequest } from "../../core/wire/request.ts";
import { runJob } from "../jobs/run-job.ts";
import { useInbox } from "../requests/inbox.ts";
import { figure } from "../ui/format.ts";
import { createLoad, Loaded } from "../ui/load.tsx";
import { ChangeList } from "./change-list.tsx";
import { Columns } from "./columns.tsx";
import { EnvelopeChanges } from "./envelope-changes.tsx";

interface Pair {
  before: CapturedRequest;
  after: CapturedRequest;
}

export function DiffView(props: Pair): JSX.Element {
  const { library } = useInbox();
  const load = createLoad(
    () => ({ ...props }),
    async (pair, signal) => {
      const [a, b] = await Promise.all([library.content(pair.before), library.content(pair.after)]);
      const bytes = a.bytes.length + b.bytes.length;
      return { ...pair, comparison: await runJob("compareBodies", [a, b], { bytes, signal }) };
    },
  );
  let reveal: (row: number) => void;

  return (
    <Loaded load={load} doing="compare the requests">
      {(diff) => (
        <>
          <div class="flex min-h-10 shrink-0 flex-wrap items-center justify-between gap-x-4 px-4 py-2">
            <h3 class="font-semibold">{summarise(diff().comparison)}</h3>
            <p class="text-muted">Compared with #{diff().before.seq}</p>
          </div>
          <Show when={diff().comparison} keyed>
            {({ changes }) => <ChangeList changes={changes} onReveal={(row) => reveal(row)} />}
          </Show>
          <EnvelopeChanges before={diff().before} after={diff().after} />
          <Show when={diff()} keyed>
            {(shown) => <Columns {...shown} revealer={(given) => (reveal = given)} />}
          </Show>
        </>
      )}
    </Loaded>
  );
}

function summarise({ counts, rows }: Comparison): string {
  const parts = Object.entries(counts).flatMap(([type, count]) => (count > 0 ? `${figure(count)} ${type}` : []));
  return parts.join(" · ") || (rows.length === 0 ? "Neither request has a body" : "No changes in the body");
}
