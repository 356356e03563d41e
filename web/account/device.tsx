import { createSignal, type JSX, Match, Switch } from "solid-js";
import { tokenClient } from "../../core/client/token-client.ts";
import type { NewPairing } from "../../core/wire/token.ts";
import { TextField } from "../ui/fields.tsx";
import { Notice } from "../ui/notice.tsx";
import { attempt } from "../ui/toasts.tsx";
import { Card } from "./card.tsx";
import { SCOPES } from "./scopes.ts";
import { HERE } from "./session.tsx";
import { SignedIn } from "./sign-in.tsx";

/** The code is typed and never taken from the address, so that a link alone cannot win an approval. */
export function Device(): JSX.Element {
  const client = tokenClient(HERE);
  const [code, setCode] = createSignal("");
  const [pairing, setPairing] = createSignal<NewPairing>();
  const [approved, setApproved] = createSignal<boolean>();
  const decide = (approval: boolean) => client.decidePairing(code().trim(), approval).then(() => setApproved(approval));
  return (
    <SignedIn why="Sign in to connect the command line.">
      {(me) => (
        <Switch>
          <Match when={approved() !== undefined}>
            <Notice title={approved() ? "It is connected" : "It was refused"}>You can go back to the terminal.</Notice>
          </Match>
          <Match when={pairing()}>
            {(asked) => (
              <Card
                title={`Connect ${asked().name}?`}
                about={`It will be able to ${SCOPES[asked().scope].toLowerCase()} every endpoint of ${me().email}. Go on only if you ran hookdiff login yourself.`}
                action="Connect it"
                submit={() => decide(true)}
                foot={
                  <button type="button" onClick={() => attempt("refuse it", () => decide(false))}>
                    Refuse
                  </button>
                }
              />
            )}
          </Match>
          <Match when={true}>
            <Card
              title="Connect the command line"
              action="Continue"
              submit={() => client.getPairing(code().trim()).then(setPairing)}
            >
              <TextField label="The code that hookdiff login shows" required value={code()} onValue={setCode} />
            </Card>
          </Match>
        </Switch>
      )}
    </SignedIn>
  );
}
