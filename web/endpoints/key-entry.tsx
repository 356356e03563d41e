import type { JSX } from "solid-js";
import { endpointClient } from "../../core/client/client.ts";
import { useRemembered } from "./remembered.tsx";

export function KeyField(): JSX.Element {
  return (
    <input
      name="key"
      type="password"
      aria-label="Key"
      placeholder="Key"
      autocomplete="off"
      required
      class="field code"
    />
  );
}

/** Keeps the key from a form with a `KeyField`, once the server has accepted it. */
export function useUnlock(): (slug: string, form: FormData) => Promise<void> {
  const remembered = useRemembered();
  return async (slug, form) => {
    const key = String(form.get("key")).trim();
    if (!/^[!-~]+$/.test(key)) throw new Error("A key has no spaces or accents.");
    // Reading proves nothing where the link is enough to read; an empty change needs the key.
    await endpointClient({ server: location.origin, key }, slug).update({});
    remembered.remember({ slug, key });
  };
}
