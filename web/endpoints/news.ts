import { type Accessor, createEffect, createSignal, untrack } from "solid-js";
import type { Message } from "../../core/wire/message.ts";
import { createLoad, type Load } from "../ui/load.tsx";
import { createThrottled } from "../ui/throttled.ts";

const READ_EVERY_MS = 500;

/** Lets what was read from the server follow the socket's messages. */
export interface News {
  /** Without a type, anything may have changed: as after a time without the socket. */
  hear(type?: Message["type"]): void;
  /** For a change of one's own, which must show even where a proxy blocks sockets. */
  after<T>(change: Promise<T>): Promise<T>;
  /** A load that is repeated after these messages. A storm of them never cancels one that is under way. */
  load<S, T>(types: Message["type"][], source: Accessor<S>, work: (source: S) => Promise<T>): Load<T>;
}

export function createNews(): News {
  const [counts, setCounts] = createSignal<Record<string, number>>({});
  const hear = (type = "") => void setCounts((all) => ({ ...all, [type]: (all[type] ?? 0) + 1 }));
  return {
    hear,
    after: (change) => change.finally(hear),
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
