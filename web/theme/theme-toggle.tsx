import { createEffect, createSignal, type JSX } from "solid-js";
import { Button } from "../ui/button.tsx";
import { listen } from "../ui/listen.ts";
import { readStored, store } from "../ui/storage.ts";

/** `public/theme.js` reads the same name before the first paint. */
const STORAGE_NAME = "hookdiff.theme";

function storedTheme(): string | undefined {
  return ["light", "dark"].find((theme) => theme === readStored(STORAGE_NAME));
}

export function ThemeToggle(): JSX.Element {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const { dataset } = document.documentElement;
  const [systemIsDark, setSystemIsDark] = createSignal(system.matches);
  const [chosen, setChosen] = createSignal(storedTheme() ?? dataset.theme);
  const isDark = () => (chosen() ? chosen() === "dark" : systemIsDark());
  const other = () => (isDark() ? "light" : "dark");

  listen(system, "change", () => setSystemIsDark(system.matches));
  listen(window, "storage", () => setChosen(storedTheme()));
  createEffect(() => {
    if (chosen()) dataset.theme = chosen();
    else delete dataset.theme;
  });

  return (
    <Button
      look="quiet"
      icon={isDark() ? "sun" : "moon"}
      label={`Switch to the ${other()} theme`}
      onClick={() => store(STORAGE_NAME, setChosen(other()))}
    />
  );
}
