import { createStore, type SetStoreFunction } from "solid-js/store";

type Bind<D> = <K extends keyof D>(name: K) => { value: D[K]; onValue(value: D[K]): void };

/** What a form holds. `bind` gives the props that tie a field to it. */
export function createDraft<D extends object>(initial: D): { draft: D; edit: SetStoreFunction<D>; bind: Bind<D> } {
  const [draft, edit] = createStore(initial);
  const bind: Bind<D> = (name) => ({
    get value() {
      return draft[name];
    },
    onValue: (value) => edit({ [name]: value } as D),
  });
  return { draft, edit, bind };
}

/** An empty field stands for the default. */
export function numberOrDefault(text: string): number | undefined {
  return text === "" ? undefined : Number(text);
}
