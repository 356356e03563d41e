import { onTestFinished } from "vitest";
import { launchCli } from "./process.ts";

const NO_PROXIES = Object.fromEntries(
  ["http_proxy", "https_proxy", "no_proxy"].flatMap((name) => [[name], [name.toUpperCase()]]),
);

/** Starts a command that follows an endpoint, for the length of one test, and resolves once it is listening. */
export async function startFollowing(args, { home, env, ready = /Ctrl-C|Waiting up to/ }) {
  const cli = launchCli(args, { env: { ...NO_PROXIES, XDG_STATE_HOME: home, XDG_CONFIG_HOME: home, ...env } });
  let stdout = "";
  cli.child.stdout.on("data", (text) => (stdout += text));
  const end = (signal) => cli.child.kill(signal) && cli.exited;
  onTestFinished(() => end("SIGKILL"));
  await cli.waitFor(ready);
  return {
    ...cli,
    end,
    stdout: () => stdout,
    json: () =>
      stdout
        .trimEnd()
        .split("\n")
        .map((line) => JSON.parse(line)),
  };
}

export const post = (url, body) => fetch(url, { method: "POST", body: JSON.stringify(body) });
