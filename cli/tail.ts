import { type Command, Option } from "commander";
import { addPattern } from "./diff.ts";
import { addFollowingOptions } from "./following/options.ts";
import type { TailOptions } from "./tail/run.ts";

const EXAMPLES = `
Examples:
  hookdiff tail orders
  hookdiff tail orders --diff --ignore '**.updated_at'
  hookdiff tail orders --json --filter '{"type": "order.*"}' | jq .body`;

export function defineTail(command: Command): void {
  command
    .description("Print an endpoint's requests as they arrive.")
    .addOption(new Option("--compact", "one line for each").conflicts(["json", "diff"]))
    .option("--json", "one JSON object for each")
    .option("--diff", "only what changed from the previous request")
    .option("--ignore <pattern>", "with --diff, hide changes at a path, beside the endpoint's rules", addPattern);
  addFollowingOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (endpoint: string, options: TailOptions) => {
      await (await import("./tail/run.ts")).run(endpoint, options);
      process.exit();
    });
}
