import { createSignal, type JSX, Show } from "solid-js";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { Button } from "../ui/button.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { counted } from "../ui/format.ts";
import { Time } from "../ui/time.tsx";
import { attempt } from "../ui/toasts.tsx";
import { ExportMenu } from "./export-menu.tsx";
import { useInbox } from "./inbox.ts";

export function ListHeader(): JSX.Element {
  const { feed } = useInbox();
  const { endpoint } = useEndpoint();
  const [asking, setAsking] = createSignal(false);
  const count = () => counted((feed.window()?.total ?? 0) + feed.keptOut(), "request");
  return (
    <div class="flex h-11 shrink-0 items-center gap-1 border-b pr-1.5 pl-3">
      <h2 class="whitespace-nowrap font-semibold">{count()}</h2>
      <Show when={feed.items()[0]}>
        {(newest) => (
          <>
            <span class="flex-1 truncate text-muted">
              {" · last "}
              <Time at={newest().received_at} />
            </span>
            <ExportMenu />
            <Button look="quiet" hidden={endpoint().role === "viewer"} onClick={() => setAsking(true)}>
              Clear all
            </Button>
          </>
        )}
      </Show>
      <Show when={asking()}>
        <Dialog
          title={`Delete ${count()}?`}
          action={{ name: "Delete all", danger: true, run: () => attempt("clear the requests", feed.clear) }}
          onClose={() => setAsking(false)}
        >
          <p class="text-muted">This cannot be undone. The URL keeps working.</p>
        </Dialog>
      </Show>
    </div>
  );
}
