import { type JSX, Show, splitProps } from "solid-js";
import { Icon, type IconName } from "./icon.tsx";

const LOOKS = {
  plain: "h-7 border border-edge bg-raised px-2.5 font-medium hover:bg-hover",
  primary: "h-7 bg-ink px-3 font-medium text-page outline-offset-2 hover:opacity-85",
  danger: "h-7 bg-red px-3 font-medium text-page outline-offset-2 hover:opacity-85",
  quiet: "h-7 min-w-7 px-1.5 text-muted hover:bg-chosen hover:text-ink",
  chip: "code h-6 max-w-full border bg-page px-1.5 hover:border-edge hover:bg-hover",
  inline: "h-5 px-1.5 font-sans text-xs text-muted hover:bg-chosen hover:text-ink",
};

/** For a link that looks like a button. */
export function buttonClass(look: keyof typeof LOOKS): string {
  return `inline-flex shrink-0 items-center justify-center gap-1.5 whitespace-nowrap rounded-md disabled:opacity-50 ${LOOKS[look]}`;
}

export interface ButtonProps extends JSX.ButtonHTMLAttributes<HTMLButtonElement> {
  look?: keyof typeof LOOKS;
  icon?: IconName;
  /** Names a button that shows no words, for the pointer and for screen readers. */
  label?: string;
}

export function Button(props: ButtonProps): JSX.Element {
  const [own, rest] = splitProps(props, ["look", "icon", "label", "class", "children"]);
  return (
    <button
      type="button"
      aria-label={own.label}
      title={own.label}
      class={`${buttonClass(own.look ?? "plain")} ${own.class ?? ""}`}
      {...rest}
    >
      <Show when={own.icon}>{(name) => <Icon name={name()} />}</Show>
      {own.children}
    </button>
  );
}
