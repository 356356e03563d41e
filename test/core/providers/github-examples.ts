import { createRequire } from "node:module";

/** GitHub's published payloads, each with the header that names its event. */
export const GITHUB_EXAMPLES = createRequire(import.meta.url)("@octokit/webhooks-examples").flatMap(
  ({ name, examples }) => examples.map((body) => ({ name, headers: { "x-github-event": name }, body })),
);
