import { type Command, InvalidArgumentError } from "commander";
import { addFollowingOptions, parseTimeout } from "./following/options.ts";
import type { ForwardOptions } from "./forward/run.ts";
import { addHeader } from "./header-option.ts";
import { parseTarget } from "./options.ts";

const EXAMPLES = `
Requests arrive in order and at least once. A restart delivers what was missed; a first run starts from now.

Examples:
  hookdiff forward orders --to http://localhost:3000/webhooks
  hookdiff forward orders --to 3000 --from start --filter '{"type": "order.*"}'
  hookdiff forward https://hooks.example.com/hooks/orders/ --key "$KEY" --to 3000 --retry 5`;

function parseRetries(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Give a whole number, or none to retry until it succeeds.");
  return Number(text);
}

export function defineForward(command: Command): void {
  command
    .description("Send an endpoint's requests on to your app, byte for byte.")
    .requiredOption("--to <url>", "the app; a request's sub-path and query are appended", parseTarget)
    .option("-H, --header <header>", "add or override 'Name: value', or remove 'Name:'; can be repeated", addHeader)
    .option("--timeout <seconds>", "how long the app has to answer (default: 30)", parseTimeout)
    .option("--retry [times]", "retry an error status or a timeout, holding back the rest", parseRetries)
    .option("--resign", "sign each genuine request afresh, for an app that checks timestamps")
    .option("--respond", "return the app's reply to the sender")
    .option("--insecure", "accept any certificate from the app")
    .option("--json", "print a JSON object for each request");
  addFollowingOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (endpoint: string, options: ForwardOptions) => {
      await (await import("./forward/run.ts")).run(endpoint, options);
      // A socket on a dead link would wait for ever for its close to be answered.
      process.exit();
    });
}
