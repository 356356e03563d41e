import { type Command, InvalidArgumentError, Option } from "commander";
import { parseFilter } from "./following/options.ts";
import { addConnectionOptions, parseFilled } from "./options.ts";
import type { RequestsOptions } from "./requests/run.ts";

const EXAMPLES = `
Examples:
  hookdiff requests orders --limit 5
  hookdiff requests orders --filter '{"type": "order.*"}' --search ord_1042 --json
  hookdiff requests orders 42
  hookdiff requests orders 42 --body > body.json`;

function parseLimit(text: string): number {
  if (!/^\d{1,9}$/.test(text) || Number(text) === 0) throw new InvalidArgumentError("Give a whole number above 0.");
  return Number(text);
}

export function defineRequests(command: Command): void {
  command
    .description("List an endpoint's requests, newest first, or show one.")
    .argument("<endpoint>", "a slug or a URL")
    .argument("[request]", "the number or UUID of the one to show; SLUG#42 also names one", parseFilled)
    .option("--limit <count>", "how many to list (default: 20)", parseLimit)
    .option("--filter <json>", `only those that pass, such as '{"type": "order.*"}'`, parseFilter)
    .option("--search <text>", "only those that hold this text, in any letter case", parseFilled)
    .addOption(new Option("--body", "print the one request's body, byte for byte").conflicts("json"))
    .option("--json", "print a JSON array, or an object for one request");
  addConnectionOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (endpoint: string, request: string | undefined, options: RequestsOptions) =>
      (await import("./requests/run.ts")).run(endpoint, request, options),
    );
}
