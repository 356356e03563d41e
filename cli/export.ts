import { type Command, Option } from "commander";
import type { ExportCommandOptions } from "./export/run.ts";
import { parseFilter } from "./following/options.ts";
import { addConnectionOptions, addJsonShorthand, parseFilled } from "./options.ts";

const EXAMPLES = `
Examples:
  hookdiff export orders --output orders.jsonl
  hookdiff export orders --output paid.csv --filter '{"type": "order.paid"}'
  hookdiff export orders --format har --search ord_42 | gzip > ord_42.har.gz`;

export function defineExport(command: Command): void {
  const format = new Option("--format <format>", "what to write (default: the file's extension, or jsonl)");
  command
    .description("Save an endpoint's requests as JSON Lines, HAR or CSV.")
    .argument("<endpoint>", "a slug or a URL")
    .addOption(format.choices(["jsonl", "har", "csv"]))
    .option("--output <file>", "write to this file, and not to standard output", parseFilled)
    .option("--filter <json>", `only the requests that pass, such as '{"type": "order.*"}'`, parseFilter)
    .option("--search <text>", "only the requests that hold this text", parseFilled);
  addConnectionOptions(addJsonShorthand(command, "jsonl"))
    .addHelpText("after", EXAMPLES)
    .action(async (endpoint: string, options: ExportCommandOptions) => {
      await (await import("./export/run.ts")).run(endpoint, options);
    });
}
