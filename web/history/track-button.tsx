import type { JSX } from "solid-js";
import { useEndpoint } from "../endpoints/open-endpoint.ts";
import { useInbox } from "../requests/inbox.ts";
import { Button } from "../ui/button.tsx";

/** Keeps a path among the tracked ones, and shows its history. */
export function useTrack(): (path: string) => void {
  const { addPaths } = useEndpoint();
  const { selection } = useInbox();
  return (path) => {
    void addPaths("tracked_paths", [path]);
    selection.showHistory(path);
  };
}

export function TrackButton(props: { path: string }): JSX.Element {
  const track = useTrack();
  return (
    <Button look="inline" label={`Track ${props.path}`} onClick={() => track(props.path)}>
      Track
    </Button>
  );
}
