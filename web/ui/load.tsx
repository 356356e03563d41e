import { type Accessor, batch, createEffect, createSignal, type JSX, onCleanup, Show, untrack } from "solid-js";
import { Failure } from "./failure.tsx";
import { Waiting } from "./notice.tsx";

export interface Load<T> {
  /** The last result, which stays while the next is on its way. */
  value: Accessor<T | undefined>;
  error: Accessor<unknown>;
  loading: Accessor<boolean>;
  retry(): void;
}

/** Runs `work` whenever `source` changes. Superseded work is aborted and its result dropped. */
export function createLoad<S, T>(source: Accessor<S>, work: (source: S, signal: AbortSignal) => Promise<T>): Load<T> {
  const [value, setValue] = createSignal<T>();
  const [error, setError] = createSignal<unknown>();
  const [loading, setLoading] = createSignal(true);
  const [retried, retry] = createSignal(undefined, { equals: false });

  createEffect(() => {
    retried();
    const input = source();
    const controller = new AbortController();
    onCleanup(() => controller.abort());
    const settle = (result: T | undefined, failure?: unknown) => {
      if (!controller.signal.aborted) batch(() => [setValue(() => result), setError(() => failure), setLoading(false)]);
    };
    setLoading(true);
    setError();
    untrack(() => work(input, controller.signal)).then(settle, (failure) => settle(undefined, failure));
  });

  return { value, error, loading, retry: () => retry() };
}

interface LoadedProps<T> {
  load: Load<T>;
  /** Completes "Could not …". */
  doing: string;
  children(value: Accessor<T>): JSX.Element;
}

/** A load's result, or that it is on its way, or why it failed. */
export function Loaded<T extends object>(props: LoadedProps<T>): JSX.Element {
  const pending = () => (
    <Show when={props.load.error()} fallback={<Waiting>Loading…</Waiting>}>
      {(error) => <Failure doing={props.doing} error={error()} retry={props.load.retry} />}
    </Show>
  );
  return (
    <Show when={props.load.value()} fallback={pending()}>
      {(value) => (
        <div class="flex min-h-0 min-w-0 flex-1 flex-col" aria-busy={props.load.loading()}>
          {props.children(value)}
        </div>
      )}
    </Show>
  );
}
