import { type Accessor, createEffect, createSignal, onCleanup, untrack } from "solid-js";
import type { Message } from "../../core/wire/message.ts";
import { createLoad, type Load } from "../ui/load.tsx";
import { createThrottled } from "../ui/throttled.ts";

const READ_EVERY_MS = 500;

/** Lets what was read from the server follow the socket's messages. */
export interface News {
  /** Without a message, anything may have changed, as after a time without the socket. */
  hear(message?: Message): void;
  /** For as long as the calling component lives. */
  listen(listener: (message?: Message) => void): void;
  /** For a change of one's own, which must show even where a proxy blocks sockets. */
  after<T>(change: Promise<T>): Promise<T>;
  /** A load that is repeated after these messages. A storm of them never cancels one that is under way. */
  load<S, T>(types: Message["type"][], source: Accessor<S>, work: (source: S) => Promise<T>): Load<T>;
}

export function createNews(): News {
  const [counts, setCounts] = createSignal<Record<string, number>>({});
  const listeners = new Set<(message?: Message) => void>();
  const count = (type = "") => void setCounts((all) => ({ ...all, [type]: (all[type] ?? 0) + 1 }));
  return {
    hear(message) {
      count(message?.type);
      for (const listener of [...listeners]) listener(message);
    },
    listen(listener) {
      listeners.add(listener);
      onCleanup(() => listeners.delete(listener));
    },
    after: (change) => change.finally(count),
    load(types, source, work) {
      const load = createLoad(source, work);
      const heard = createThrottled(
        () => ["", ...types].reduce((sum, type) => sum + (counts()[type] ?? 0), 0),
        READ_EVERY_MS,
      );
      let read = untrack(heard);
      createEffect(() => {
        if (heard() === read || load.loading()) return;
        read = heard();
        load.retry();
      });
      return load;
    },
  };
}
