import { Navigate } from "@solidjs/router";
import { type JSX, Match, Switch } from "solid-js";
import { getDeployment } from "../../core/client/account-client.ts";
import { listEndpoints } from "../../core/client/client.ts";
import { HERE } from "../account/session.tsx";
import { Failure } from "../ui/failure.tsx";
import { createLoad } from "../ui/load.tsx";
import { Waiting } from "../ui/notice.tsx";
import { Header } from "./header.tsx";
import { type Remembered, useRemembered } from "./remembered.tsx";

async function wayIn(remembered: Remembered): Promise<string> {
  if (remembered.all().length === 0) {
    const { account, anonymous } = await getDeployment(HERE);
    if (!account && !anonymous) return "/sign-in?next=/";
    if (account && (await listEndpoints(HERE)).length > 0) return "/endpoints";
  }
  return `/${await remembered.currentOrCreate()}`;
}

export function HomePage(): JSX.Element {
  const remembered = useRemembered();
  const path = createLoad(() => remembered, wayIn);
  return (
    <>
      <Header />
      <main class="flex flex-1">
        <Switch fallback={<Waiting>Creating your endpoint…</Waiting>}>
          <Match when={path.value()}>{(path) => <Navigate href={path()} />}</Match>
          <Match when={path.error()}>
            {(error) => <Failure doing="create an endpoint" error={error()} retry={path.retry} />}
          </Match>
        </Switch>
      </main>
    </>
  );
}
