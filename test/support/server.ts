import { onTestFinished } from "vitest";
import { launchCli, makeTempFolder, removeFolder } from "./process.ts";

/**
 * Runs the built `hookdiff serve` on loopback. `stop` ends it cleanly and `kill` with SIGKILL.
 * A temporary data folder is removed by `stop` alone, so after `kill` another server can be started on it.
 */
export async function startServer({ hosted = false, data, port = 0, args = [], env, detached, dist } = {}) {
  const folder = data ?? makeTempFolder();
  const flags = ["--port", String(port), "--data", folder, ...(hosted ? ["--hosted"] : []), ...args];
  const { child, exited, output, waitFor } = launchCli(["serve", ...flags], { env, detached, dist });
  const [, chosenPort] = await waitFor(/running at http:\/\/\S+:(\d+)[\s\S]*Ctrl-C/);

  const end = (signal) => {
    child.kill(signal);
    return exited;
  };
  return {
    url: `http://127.0.0.1:${chosenPort}`,
    port: Number(chosenPort),
    data: folder,
    pid: child.pid,
    output,
    exited,
    kill: () => end("SIGKILL"),
    async stop() {
      const code = await end("SIGTERM");
      if (!data) removeFolder(folder);
      return code;
    },
  };
}

/** A server for the length of one test. */
export async function testServer(options) {
  const server = await startServer(options);
  onTestFinished(() => server.stop());
  return server;
}
