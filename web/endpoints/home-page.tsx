import { Navigate } from "@solidjs/router";
import { type JSX, Match, Switch } from "solid-js";
import { Failure } from "../ui/failure.tsx";
import { createLoad } from "../ui/load.tsx";
import { Waiting } from "../ui/notice.tsx";
import { Header } from "./header.tsx";
import { useRemembered } from "./remembered.tsx";

export function HomePage(): JSX.Element {
  const slug = createLoad(() => null, useRemembered().currentOrCreate);
  return (
    <>
      <Header />
      <main class="flex flex-1">
        <Switch fallback={<Waiting>Creating your endpoint…</Waiting>}>
          <Match when={slug.value()}>{(slug) => <Navigate href={`/${slug()}`} />}</Match>
          <Match when={slug.error()}>
            {(error) => <Failure doing="create an endpoint" error={error()} retry={slug.retry} />}
          </Match>
        </Switch>
      </main>
    </>
  );
}
