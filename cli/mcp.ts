import type { Command } from "commander";
import { addConnectionOptions, type ConnectionOptions } from "./options.ts";

const EXAMPLES = `
An MCP client starts this command itself. Its tools create and list endpoints, and list, read, diff and wait for requests.

Examples:
  hookdiff mcp
  hookdiff mcp --server https://hooks.example.com`;

export function defineMcp(command: Command): void {
  command
    .description("Serve the Model Context Protocol on standard input and output.")
    .option("--json", "changes nothing, since the protocol is JSON");
  addConnectionOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (options: ConnectionOptions) => (await import("./mcp/run.ts")).run(options));
}
