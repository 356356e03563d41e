import { type JSX, splitProps } from "solid-js";
import { useInbox } from "./inbox.ts";

/** Leads to a request's diff. The router takes the click. */
export function RequestLink(props: { seq: number } & JSX.AnchorHTMLAttributes<HTMLAnchorElement>): JSX.Element {
  const [own, rest] = splitProps(props, ["seq"]);
  const { selection } = useInbox();
  return <a href={selection.linkTo(own.seq)} {...rest} />;
}
