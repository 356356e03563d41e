import { createSignal, createUniqueId, type JSX, Show } from "solid-js";
import { Button, type ButtonProps } from "./button.tsx";

const GAP_PX = 4;
const MARGIN_PX = 8;
const WIDTH_PX = 272;
const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1 };

interface MenuProps {
  label: string;
  button: ButtonProps;
  children: JSX.Element;
}

/** A native popover, which brings Escape and light dismissal. */
export function Menu(props: MenuProps): JSX.Element {
  const id = createUniqueId();
  const [open, setOpen] = createSignal(false);
  let button!: HTMLButtonElement;
  let menu!: HTMLDivElement;
  const items = () => [...menu.querySelectorAll<HTMLElement>("[role^=menuitem]")];

  function place(event: ToggleEvent): void {
    const { left, top, bottom } = button.getBoundingClientRect();
    const upwards = top > innerHeight * 0.6;
    menu.style.left = `${Math.max(MARGIN_PX, Math.min(left, innerWidth - WIDTH_PX - MARGIN_PX))}px`;
    menu.style.top = upwards ? "auto" : `${bottom + GAP_PX}px`;
    menu.style.bottom = upwards ? `${innerHeight - top + GAP_PX}px` : "auto";
    menu.style.maxHeight = `${(upwards ? top : innerHeight - bottom) - GAP_PX - MARGIN_PX}px`;
    // The items go before the browser would return the focus, and take it with them.
    if (event.newState === "closed" && menu.contains(document.activeElement)) button.focus();
    setOpen(event.newState === "open");
  }

  function move(event: KeyboardEvent): void {
    if (event.key === "Tab") menu.hidePopover();
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    const all = items();
    all.at((all.indexOf(document.activeElement as HTMLElement) + step) % all.length)?.focus();
  }

  return (
    <>
      <Button {...props.button} ref={button} popovertarget={id} aria-haspopup="menu" aria-expanded={open()} />
      <div
        ref={menu}
        id={id}
        popover="auto"
        role="menu"
        aria-label={props.label}
        onBeforeToggle={place}
        onToggle={() => items()[0]?.focus()}
        onKeyDown={move}
        class="w-68 rounded-lg border border-edge bg-raised p-1 font-sans text-ink text-sm shadow-xl"
      >
        <Show when={open()}>{props.children}</Show>
      </div>
    </>
  );
}

export function MenuItem(props: { onSelect(): void; current?: boolean; children: JSX.Element }): JSX.Element {
  return (
    <button
      type="button"
      role="menuitem"
      tabindex="-1"
      aria-current={props.current}
      onClick={(event) => {
        const { onSelect } = props;
        event.currentTarget.closest<HTMLElement>("[popover]")?.hidePopover();
        onSelect();
      }}
      class="flex min-h-8 w-full items-center gap-2 rounded-md px-2.5 text-left outline-none hover:bg-hover focus-visible:bg-chosen"
    >
      {props.children}
    </button>
  );
}

export function MenuRule(): JSX.Element {
  return <hr class="-mx-1 my-1 border-edge" />;
}
