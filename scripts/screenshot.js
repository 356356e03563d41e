// Takes the README's pictures from the built product, with GitHub's example payloads.
import { launchBrowser, sendGithubExample } from "../test/support/browser.ts";
import { startServer } from "../test/support/server.ts";

const EVENTS = [
  ["push"],
  ["star", "created"],
  ["issues", "opened"],
  ["release", "published"],
  ["pull_request", "opened"],
  ["pull_request", "closed"],
];

const [server, browser] = await Promise.all([startServer({ port: 8787 }), launchBrowser()]);
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 760 }, deviceScaleFactor: 1.5 });
  await page.goto(`http://localhost:${server.port}`);
  const url = await page.locator("header code").textContent();
  for (const [event, action] of EVENTS) await sendGithubExample(url, event, action);
  await page.getByRole("heading", { name: `#${EVENTS.length}` }).waitFor();
  await page.locator("mark").first().waitFor();
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    await page.screenshot({ path: `docs/images/diff-${colorScheme}.png` });
  }
} finally {
  await Promise.all([browser.close(), server.stop()]);
}
