import type { JSX } from "solid-js";
import { Button } from "./button.tsx";

export function explain(doing: string, error: unknown): string {
  return `Could not ${doing}. ${error instanceof Error ? error.message : error}`;
}

export function Failure(props: { doing: string; error: unknown; retry(): void }): JSX.Element {
  return (
    <div role="alert" class="m-auto flex max-w-md flex-col items-center gap-3 p-6 text-center">
      <p class="wrapped">{explain(props.doing, props.error)}</p>
      <Button onClick={() => props.retry()}>Try again</Button>
    </div>
  );
}
