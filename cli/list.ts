import type { Command } from "commander";
import type { ListOptions } from "./list/run.ts";
import { addConnectionOptions } from "./options.ts";

const EXAMPLES = `
These are your account's, those whose keys create saved here, and what --key opens.

Examples:
  hookdiff list
  hookdiff list --server https://hooks.example.com --json`;

export function defineList(command: Command): void {
  command.description("List your endpoints on a server.").option("--json", "print them as a JSON array");
  addConnectionOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (options: ListOptions) => (await import("./list/run.ts")).run(options));
}
