import type { Command } from "commander";
import type { McpOptions } from "./mcp/run.ts";
import { addConnectionOptions, parseTarget } from "./options.ts";

const EXAMPLES = `
An MCP client starts this command itself. Its tools create and list endpoints, and list, read, diff, wait for and replay requests.

Examples:
  hookdiff mcp
  hookdiff mcp --server https://hooks.example.com`;

export function defineMcp(command: Command): void {
  command
    .description("Serve the Model Context Protocol on standard input and output.")
    .option(
      "--replay-to <origin>",
      "let it replay here too, beside localhost; can be repeated",
      (text: string, earlier: string[] = []) => [...earlier, parseTarget(text).origin],
    )
    .option("--json", "changes nothing, since the protocol is JSON");
  addConnectionOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (options: McpOptions) => (await import("./mcp/run.ts")).run(options));
}
