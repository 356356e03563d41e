import { createSignal, For, type JSX, Show } from "solid-js";
import { structureOf } from "../../core/body/document.ts";
import { readBody } from "../../core/body/read-body.ts";
import { findNoise } from "../../core/diff/noise.ts";
import { parsePattern } from "../../core/path/parse-path.ts";
import { compilePatterns } from "../../core/path/patterns.ts";
import { MAX_INLINE_BODY_BYTES } from "../../core/wire/limits.ts";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { useInbox } from "../requests/inbox.ts";
import { Button } from "../ui/button.tsx";
import { createDataMemo } from "../ui/data-memo.ts";
import { Hint } from "../ui/hint.tsx";
import { createLoad } from "../ui/load.tsx";
import { PlainText } from "../ui/plain-text.tsx";
import { createThrottled } from "../ui/throttled.ts";

const SAMPLE_SIZE = 10;
const SMALLEST_SAMPLE = 3;
const RETHINK_EVERY_MS = 1000;
const PATHS_SHOWN = 4;

/** Offers to ignore what changes in nearly every recent request: those of this event type, if there are enough. */
export function NoiseSuggestions(props: { eventType: string | null }): JSX.Element {
  const { endpoint, addPaths } = useEndpoint();
  const { feed, library } = useInbox();
  const [dismissed, setDismissed] = createSignal<string[]>([]);
  const [allShown, setAllShown] = createSignal(false);

  const sample = createDataMemo(() => {
    const small = feed.items().filter(({ body_size }) => body_size > 0 && body_size <= MAX_INLINE_BODY_BYTES);
    const alike = small.filter(({ event_type }) => event_type === props.eventType);
    return (alike.length >= SMALLEST_SAMPLE ? alike : small).slice(0, SAMPLE_SIZE).map(({ seq }) => seq);
  });

  async function documentAt(seq: number) {
    const { bytes, contentType } = await library.content(await library.request(seq));
    return bytes.length > 4 * MAX_INLINE_BODY_BYTES ? undefined : structureOf(readBody(bytes, contentType));
  }

  const noise = createLoad(createThrottled(sample, RETHINK_EVERY_MS), async (seqs) => {
    const documents = await Promise.all(seqs.toReversed().map(documentAt));
    return findNoise(documents.filter((document) => document !== undefined));
  });

  const paths = createDataMemo(() => {
    const settled = [...endpoint().ignore_paths, ...dismissed()];
    return (noise.value() ?? []).filter(
      (path) => !isCovered(path, settled) && !endpoint().tracked_paths.includes(path),
    );
  });
  const shown = () => (allShown() ? paths() : paths().slice(0, PATHS_SHOWN));

  return (
    <Show when={paths().length > 0}>
      <Hint>
        <span class="mr-1">Changing in nearly every request:</span>
        <For each={shown()}>
          {(path) => (
            <Button look="chip" label={`Ignore ${path} from now on`} onClick={() => addPaths("ignore_paths", [path])}>
              <span class="truncate">
                <PlainText text={path} />
              </span>
            </Button>
          )}
        </For>
        <Show when={shown().length < paths().length}>
          <Button look="inline" onClick={() => setAllShown(true)}>
            and {paths().length - PATHS_SHOWN} more
          </Button>
        </Show>
        <span class="ml-auto flex gap-1">
          <Button onClick={() => addPaths("ignore_paths", paths())}>
            {paths().length === 1 ? "Ignore it" : "Ignore them"}
          </Button>
          <Button
            look="quiet"
            icon="close"
            label="Dismiss the suggestion"
            onClick={() => setDismissed([...dismissed(), ...paths()])}
          />
        </span>
      </Hint>
    </Show>
  );
}

/** Whether the rules already hide everything at `pattern`, whose only wildcard is `[*]`. */
function isCovered(pattern: string, rules: string[]): boolean {
  let here = compilePatterns(rules);
  for (const segment of parsePattern(pattern))
    if (!here.matches) here = here.enter(typeof segment === "string" ? segment : -1);
  return here.matches;
}
