import { useNavigate } from "@solidjs/router";
import { createSignal, type JSX } from "solid-js";
import { Button, type ButtonProps } from "../ui/button.tsx";
import { attempt } from "../ui/toasts.tsx";
import { useRemembered } from "./remembered.tsx";

export function NewEndpointButton(props: ButtonProps): JSX.Element {
  const navigate = useNavigate();
  const remembered = useRemembered();
  const [busy, setBusy] = createSignal(false);

  async function create(): Promise<void> {
    setBusy(true);
    await attempt("create an endpoint", async () => navigate(`/${await remembered.create()}`));
    setBusy(false);
  }

  return <Button icon="plus" {...props} disabled={busy()} onClick={create} />;
}
