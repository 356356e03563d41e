import { createMemo, type JSX, Show } from "solid-js";
import type { Comparison } from "../../core/view/comparison.ts";
import { fromPages } from "../../core/view/paged.ts";
import { Button } from "../ui/button.tsx";
import { copy } from "../ui/copy.ts";
import { PlainText } from "../ui/plain-text.tsx";
import { VirtualRows } from "../ui/virtual-rows.tsx";
import { ChangeLine, ChangeValues } from "./change-line.tsx";

const PATHS_MEASURED = 200;

export function ChangeList(props: { changes: Comparison["changes"]; onReveal(row: number): void }): JSX.Element {
  const changes = createMemo(() => fromPages(props.changes));
  const namesWidth = () => {
    const lengths = Array.from({ length: PATHS_MEASURED }, (_, at) => changes().at(at)?.path.length ?? 0);
    return `${Math.max(...lengths, 12) + 3}ch`;
  };

  return (
    <div class="flex max-h-[38%] shrink-0 flex-col border-b" style={{ "--names": namesWidth() }}>
      <VirtualRows label="Changes" rows={changes()} rowHeight={24} class="pb-2">
        {(change) => (
          <ChangeLine
            type={change.type}
            name={
              <button
                type="button"
                disabled={change.row === undefined}
                onClick={() => props.onReveal(change.row as number)}
                class="text-left enabled:hover:underline"
              >
                <PlainText text={change.path || "(whole body)"} />
              </button>
            }
            actions={
              <Show when={change.path}>
                <Button
                  look="inline"
                  icon="copy"
                  label={`Copy path ${change.path}`}
                  onClick={() => copy(change.path)}
                />
              </Show>
            }
          >
            <ChangeValues change={change} />
          </ChangeLine>
        )}
      </VirtualRows>
    </div>
  );
}
