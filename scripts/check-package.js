// Usage: node scripts/check-package.js. Installs the package outside the checkout, from npm pack's tarball and from a
// git URL, and uses each as a user would. Plain JavaScript, since the point is to run on the host's own Node.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT, run } from "./check-package/run.js";
import { useInstalled } from "./check-package/use.js";

const scratch = mkdtempSync(join(tmpdir(), "hookdiff-package-"));

async function tarball() {
  const output = await run("npm", ["pack", "--silent", "--pack-destination", scratch], ROOT);
  return join(scratch, output.trim().split("\n").at(-1) ?? "");
}

/** A repository of the files as they are now, committed or not. */
async function gitUrl() {
  const repository = join(scratch, "hookdiff.git");
  const settings = ["user.name=check", "user.email=check@example.com", "commit.gpgsign=false"];
  const git = [...settings.flatMap((setting) => ["-c", setting]), "--git-dir", repository, "--work-tree", ROOT];
  await run("git", ["init", "--quiet", "--bare", repository], scratch);
  await run("git", [...git, "add", "--all"], ROOT);
  await run("git", [...git, "commit", "--quiet", "--no-verify", "--message", "Check the package"], ROOT);
  return `git+${pathToFileURL(repository)}`;
}

/** @param {() => Promise<string>} source */
async function check(source) {
  const started = Date.now();
  const project = join(scratch, source.name);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{"private": true}');
  await run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", await source()], project);
  await useInstalled(project);
  console.log(
    `${source.name}: works on Node ${process.versions.node} (${Math.round((Date.now() - started) / 1000)} s)`,
  );
}

for (const outcome of await Promise.allSettled([tarball, gitUrl].map(check))) {
  if (outcome.status === "fulfilled") continue;
  console.error(outcome.reason);
  process.exitCode = 1;
}
rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
