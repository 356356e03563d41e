import { onCleanup } from "solid-js";

/** Listens for as long as the calling component lives. */
export function listen<E extends Event>(target: EventTarget, type: string, listener: (event: E) => void): void {
  target.addEventListener(type, listener as EventListener);
  onCleanup(() => target.removeEventListener(type, listener as EventListener));
}
