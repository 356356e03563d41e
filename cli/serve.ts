import { type Command, InvalidArgumentError } from "commander";
import { dataFolder } from "./folders.ts";
import { DEFAULT_PORT, parseFilled } from "./options.ts";
import type { ServeOptions } from "./serve/start.ts";

const EXAMPLES = `
Examples:
  hookdiff serve                    the dashboard and hooks, for this machine alone
  hookdiff serve --host 0.0.0.0     also take hooks from the network
  hookdiff serve --tunnel           also take hooks from the Internet, through cloudflared
  hookdiff serve --hosted           the rules of a deployment: new endpoints need their key`;

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError("Use a number from 0 to 65535.");
  return Number(text);
}

function isRecentNode(): boolean {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  return major > 24 || (major === 24 && minor >= 9) || (major === 22 && minor >= 21);
}

export function defineServe(command: Command): void {
  command
    .description("Run the server and the dashboard on this machine.")
    .option("--port <number>", "the port to listen on; 0 picks a free one", parsePort, DEFAULT_PORT)
    .option("--host <address>", "the address to listen on", parseFilled, "127.0.0.1")
    .option("--data <folder>", "where requests are kept", parseFilled, dataFolder())
    .option("--hosted", "apply the hosted rules instead of the local ones", false)
    .option("--tunnel", "get public hook URLs from cloudflared", false)
    .option("--json", "print the addresses as one line of JSON, once it is ready")
    .addHelpText("after", EXAMPLES)
    .action(async (options: ServeOptions) => {
      const { endWithLauncher, relaunch } = await import("./serve/relaunch.ts");
      if (!isRecentNode()) process.exit(await relaunch());
      endWithLauncher();
      const { start } = await import("./serve/start.ts");
      await start(options);
    });
}
