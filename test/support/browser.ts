import { createRequire } from "node:module";
import { chromium } from "playwright";
import { findChromium } from "./chromium.ts";

export const launchBrowser = () => chromium.launch({ executablePath: findChromium() });

const GITHUB_EVENTS = createRequire(import.meta.url)("@octokit/webhooks-examples");

const githubExample = (event, action) =>
  GITHUB_EVENTS.find(({ name }) => name === event).examples.find((example) => example.action === action);

/** Posts one of GitHub's published example payloads with the headers that GitHub sends. */
export function sendGithubExample(url, event, action) {
  const headers = {
    "content-type": "application/json",
    "user-agent": "GitHub-Hookshot/0000000",
    "x-github-event": event,
    "x-github-delivery": crypto.randomUUID(),
  };
  return fetch(url, { method: "POST", headers, body: JSON.stringify(githubExample(event, action)) });
}
