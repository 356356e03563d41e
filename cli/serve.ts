import { type Command, InvalidArgumentError } from "commander";
import { Failure } from "./failure.ts";
import { dataFolder } from "./folders.ts";
import { DEFAULT_PORT, parseFilled } from "./options.ts";
import type { ServeOptions } from "./serve/start.ts";

const EXAMPLES = `
Examples:
  hookdiff serve                    the dashboard and hooks, for this machine alone
  hookdiff serve --host 0.0.0.0     also take hooks from the network
  hookdiff serve --hosted           the rules of a deployment: new endpoints need their key`;

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError("Use a number from 0 to 65535.");
  return Number(text);
}

function requireRecentNode(): void {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  if (major > 24 || (major === 24 && minor >= 9) || (major === 22 && minor >= 21)) return;
  throw new Failure(
    `The server needs Node 24.9 or later (or 22.21), and this is ${process.versions.node}. In a checkout, \`npm start\` brings its own.`,
  );
}

export function defineServe(command: Command): void {
  command
    .description("Run the server and the dashboard on this machine.")
    .option("--port <number>", "the port to listen on; 0 picks a free one", parsePort, DEFAULT_PORT)
    .option("--host <address>", "the address to listen on", parseFilled, "127.0.0.1")
    .option("--data <folder>", "where requests are kept", parseFilled, dataFolder())
    .option("--hosted", "apply the hosted rules instead of the local ones", false)
    .addHelpText("after", EXAMPLES)
    .action(async (options: ServeOptions) => {
      requireRecentNode();
      const { start } = await import("./serve/start.ts");
      await start(options);
    });
}
