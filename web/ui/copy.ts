import { attempt, toast } from "./toasts.tsx";

export function copy(text: string): Promise<void> {
  return attempt("copy", async () => {
    if (!navigator.clipboard) throw new Error("The browser offers its clipboard only on localhost or over HTTPS.");
    await navigator.clipboard.writeText(text);
    toast("Copied!");
  });
}
