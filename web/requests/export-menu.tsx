import { createSignal, For, type JSX } from "solid-js";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { download } from "../ui/download.ts";
import { figure } from "../ui/format.ts";
import { Menu, MenuItem } from "../ui/menu.tsx";
import { attempt } from "../ui/toasts.tsx";
import { useInbox } from "./inbox.ts";

const FORMATS = { jsonl: "JSON Lines", har: "HAR", csv: "CSV" } as const;
type Format = keyof typeof FORMATS;

/** Text is handed to the browser in blobs of about this size, which it may keep on disk. */
const BLOB_LENGTH = 4 * 1024 * 1024;

/** Exports every request, or during a search, the matches. */
export function ExportMenu(): JSX.Element {
  const { client, endpoint } = useEndpoint();
  const { search } = useInbox();
  const [done, setDone] = createSignal<number>();

  async function write(format: Format): Promise<void> {
    const { exportRequests } = await import("../../core/export/export-requests.ts");
    const blobs: Blob[] = [];
    let text = "";
    for await (const piece of exportRequests(client, format, {
      ...search.query(),
      onProgress: (count) => setDone(count),
    })) {
      text += piece;
      if (text.length < BLOB_LENGTH) continue;
      blobs.push(new Blob([text]));
      text = "";
    }
    download([...blobs, text], `${endpoint().slug}.${format}`);
  }

  function start(format: Format): Promise<void> {
    return attempt("export the requests", () => {
      setDone(0);
      return write(format).finally(() => setDone());
    });
  }

  return (
    <Menu
      label="Export the requests"
      button={{
        look: "quiet",
        icon: "download",
        label: "Export the requests",
        disabled: done() !== undefined,
        children: done() ? figure(done() as number) : undefined,
      }}
    >
      <For each={Object.keys(FORMATS) as Format[]}>
        {(format) => (
          <MenuItem onSelect={() => start(format)}>
            Export {search.text() ? "the matches" : "all"} as {FORMATS[format]}
          </MenuItem>
        )}
      </For>
    </Menu>
  );
}
