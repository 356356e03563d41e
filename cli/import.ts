import type { Command } from "commander";
import type { ImportOptions } from "./import/run.ts";
import { addConnectionOptions } from "./options.ts";

const EXAMPLES = `
It needs the endpoint's key. A request that the endpoint already holds is not added again.

Examples:
  hookdiff import orders-copy orders.jsonl
  hookdiff import checkout session.har
  hookdiff export orders | hookdiff import https://hooks.example/hooks/orders/ -`;

export function defineImport(command: Command): void {
  command
    .description("Add the requests of an export, or of a HAR file, to an endpoint.")
    .argument("<endpoint>", "a slug or a URL")
    .argument("<file>", "JSON Lines from `hookdiff export`, or HAR; - for standard input")
    .option("--json", "print the counts as JSON");
  addConnectionOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (endpoint: string, file: string, options: ImportOptions) => {
      await (await import("./import/run.ts")).run(endpoint, file, options);
    });
}
