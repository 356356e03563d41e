import { stringifyJson } from "../../core/json/stringify.ts";
import { MASK } from "../../core/view/envelope.ts";
import type { Destination, NewDestination } from "../../core/wire/destination.ts";
import { DEFAULT_DELIVERY_TIMEOUT_SECONDS, DEFAULT_RETRY_DELAYS_SECONDS } from "../../core/wire/limits.ts";
import { durationsText, readDurations } from "../ui/durations.ts";
import { headerText, readHeaderText } from "../ui/header-text.ts";
import { readJsonText } from "../ui/json-text.ts";

/** Stands for the value of a header that is already set, which the server does not give back. */
const KEPT = MASK;

type Texts = "name" | "url" | "method" | "headers" | "filter" | "transform" | "timeout" | "delays";
type DestinationDraft = Record<Texts, string> & Pick<Destination, "ordered" | "append_path" | "signing">;

export function destinationDraft(saved: Partial<Destination> = {}): DestinationDraft {
  return {
    name: saved.name ?? "",
    url: saved.url ?? "",
    method: saved.method ?? "",
    headers: headerText(Object.fromEntries((saved.header_names ?? []).map((name) => [name, KEPT]))),
    filter: saved.filter ? stringifyJson(saved.filter) : "",
    transform: saved.transform ?? "",
    timeout: String(saved.timeout_seconds ?? DEFAULT_DELIVERY_TIMEOUT_SECONDS),
    delays: durationsText(saved.retry_delays_seconds ?? DEFAULT_RETRY_DELAYS_SECONDS),
    ordered: saved.ordered ?? false,
    append_path: saved.append_path ?? true,
    signing: saved.signing ?? "hookdiff",
  };
}

function headerChanges(text: string, savedNames: string[]): NewDestination["headers"] {
  const typed = Object.entries(readHeaderText(text));
  const half = typed.find(([name, value]) => value.includes("•") && !(value === KEPT && savedNames.includes(name)));
  if (half) throw new Error(`Type the whole value of ${half[0]} in place of the dots.`);
  const removed = savedNames.filter((saved) => !typed.some(([name]) => name === saved));
  return Object.fromEntries([...removed.map((name) => [name, null]), ...typed.filter(([, value]) => value !== KEPT)]);
}

export function destinationSettings(draft: DestinationDraft, saved?: Destination): NewDestination {
  const { ordered, append_path, signing } = draft;
  return {
    name: draft.name.trim() || null,
    url: draft.url.trim(),
    method: draft.method.trim() || null,
    headers: headerChanges(draft.headers, saved?.header_names ?? []),
    filter: draft.filter.trim() ? readJsonText(draft.filter, "The filter") : null,
    transform: draft.transform.trim() || null,
    timeout_seconds: Number(draft.timeout),
    retry_delays_seconds: readDurations(draft.delays),
    ordered,
    append_path,
    signing,
  };
}
