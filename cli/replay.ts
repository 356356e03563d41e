import type { Command } from "commander";
import { addHeader } from "./header-option.ts";
import { addConnectionOptions, parseFilled, parseMethod, parseTarget } from "./options.ts";
import type { ReplayCommandOptions } from "./replay/run.ts";

const EXAMPLES = `
The server sends it, so a hosted one reaches public targets only. Exits 0 for a 2xx answer, 1 for any other and 2 on trouble.

Examples:
  hookdiff replay orders 42 --to http://localhost:3000/webhooks
  hookdiff replay orders#42 --to 3000 --resign
  hookdiff replay orders 42 --to 3000 --file edited.json -H 'X-Debug: 1' --resign`;

export function defineReplay(command: Command): void {
  command
    .description("Send a captured request again, to any URL.")
    .argument("<endpoint>", "a slug or a URL")
    .argument("[request]", "its number or UUID; SLUG#42 also names one", parseFilled)
    .requiredOption("--to <url>", "the target, used as it is", parseTarget)
    .option("-X, --method <method>", "in place of the request's own", parseMethod)
    .option("-H, --header <header>", "add or override 'Name: value', or remove 'Name:'; can be repeated", addHeader)
    .option("--body <text>", "in place of the request's own")
    .option("-f, --file <path>", "the same, from a UTF-8 file, or - for standard input", parseFilled)
    .option("--resign", "sign it afresh with the endpoint's secret")
    .option("--json", "print the answer's status, headers and body as JSON");
  addConnectionOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (endpoint: string, request: string | undefined, options: ReplayCommandOptions) => {
      process.exitCode = (await (await import("./replay/run.ts")).run(endpoint, request, options)) ? 0 : 1;
    });
}
