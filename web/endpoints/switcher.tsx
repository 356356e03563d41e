import { useNavigate } from "@solidjs/router";
import { createSignal, Index, type JSX, Match, Show, Switch } from "solid-js";
import { useSession } from "../account/session.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Icon } from "../ui/icon.tsx";
import { Menu, MenuItem, MenuRule } from "../ui/menu.tsx";
import { createIsNarrow } from "../ui/narrow.ts";
import { attempt } from "../ui/toasts.tsx";
import type { OpenEndpoint } from "./open-endpoint.ts";
import { useRemembered } from "./remembered.tsx";

const MAX_NAME_LENGTH = 100;

export function Switcher(props: { slug: string; open?: OpenEndpoint }): JSX.Element {
  const { slug } = props;
  const navigate = useNavigate();
  const remembered = useRemembered();
  const [asking, setAsking] = createSignal<"name" | "forget" | "delete">();
  const { standing, refresh } = useSession();
  const all = () => [
    ...remembered.all(),
    ...(standing()?.endpoints ?? []).filter(({ slug }) => !remembered.find(slug)),
  ];
  const isNarrow = createIsNarrow();
  const known = () => remembered.find(slug);
  const title = () => known()?.name ?? slug;
  const close = () => setAsking();

  function forget(): void {
    remembered.forget(slug);
    navigate("/", { replace: true });
  }

  /** Without the key, the name is this browser's alone. */
  async function rename(form: FormData): Promise<void> {
    const name = String(form.get("name")).trim() || undefined;
    if (props.open?.isOwner()) await props.open.client.update({ name: name ?? null });
    remembered.remember({ slug, name });
  }

  function remove(): void {
    const client = props.open?.client;
    void attempt("delete the endpoint", () => client?.delete().then(forget).then(refresh));
  }

  const face = (
    <>
      <span class="max-w-20 truncate md:max-w-44">{title()}</span>
      <Icon name="down" class="text-muted" />
    </>
  );

  return (
    <>
      <Menu label="Endpoints" button={{ children: face, title: "Switch endpoint" }}>
        <Index each={all()}>
          {(endpoint) => (
            <MenuItem current={endpoint().slug === slug} onSelect={() => navigate(`/${endpoint().slug}`)}>
              <span class="flex-1 truncate">{endpoint().name ?? endpoint().slug}</span>
              <Icon name="check" class={endpoint().slug === slug ? "" : "invisible"} />
            </MenuItem>
          )}
        </Index>
        <Show when={isNarrow()}>
          <MenuItem
            onSelect={() => attempt("create an endpoint", async () => navigate(`/${await remembered.create()}`))}
          >
            New endpoint
          </MenuItem>
        </Show>
        <Show when={known()} fallback={<MenuItem onSelect={() => navigate("/")}>Go to the start page</MenuItem>}>
          <MenuRule />
          <MenuItem onSelect={() => setAsking("name")}>Name this endpoint…</MenuItem>
          <MenuItem onSelect={() => setAsking("forget")}>Forget this endpoint…</MenuItem>
          <Show when={props.open?.isHolder()}>
            <MenuItem onSelect={() => setAsking("delete")}>Delete this endpoint…</MenuItem>
          </Show>
        </Show>
      </Menu>
      <Switch>
        <Match when={asking() === "name"}>
          <Dialog
            title="Name this endpoint"
            action={{ name: "Save", run: (form) => attempt("name the endpoint", () => rename(form)) }}
            onClose={close}
          >
            <input
              name="name"
              aria-label="Name"
              placeholder="stripe-dev"
              maxlength={MAX_NAME_LENGTH}
              autocomplete="off"
              value={known()?.name ?? ""}
              class="field"
            />
          </Dialog>
        </Match>
        <Match when={asking() === "forget"}>
          <Dialog title={`Forget ${title()}?`} action={{ name: "Forget", run: forget }} onClose={close}>
            <p class="text-muted">
              It leaves this browser's list, along with its key, which cannot be shown again. The endpoint keeps its
              requests and goes on capturing.
            </p>
          </Dialog>
        </Match>
        <Match when={asking() === "delete"}>
          <Dialog title={`Delete ${title()}?`} action={{ name: "Delete", danger: true, run: remove }} onClose={close}>
            <p class="text-muted">Its URL stops working and all its requests are deleted. This cannot be undone.</p>
          </Dialog>
        </Match>
      </Switch>
    </>
  );
}
