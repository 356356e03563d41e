import { type JSX, Show } from "solid-js";
import { Notice } from "../ui/notice.tsx";
import { Page } from "../ui/page.tsx";
import { KeyForm } from "./key-entry.tsx";
import { useEndpoint } from "./open-endpoint.ts";

/** A page of an endpoint that a reader may not see. */
export function OwnerPage(props: { title: string; children: JSX.Element }): JSX.Element {
  const { endpoint, isOwner } = useEndpoint();
  const locked = () => (
    <Notice title="This page needs the key" actions={<KeyForm slug={endpoint().slug} />}>
      The browser that created this endpoint can copy it from the key menu.
    </Notice>
  );
  return (
    <Page title={props.title} back={{ href: `/${endpoint().slug}`, name: "Requests" }}>
      <Show when={isOwner()} fallback={locked()}>
        {props.children}
      </Show>
    </Page>
  );
}
