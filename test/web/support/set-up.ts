// The files share loaded modules, so hooks are declared here, which runs again for each.
import { afterEach } from "vitest";
import { accounts } from "./accounts.ts";
import { tidyUp } from "./app.tsx";
import { forgetCopied } from "./screen.ts";

afterEach(async () => {
  await tidyUp();
  forgetCopied();
  await accounts.signOut();
});
