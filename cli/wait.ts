import type { Command } from "commander";
import { addFollowingOptions, parseTimeout } from "./following/options.ts";
import type { WaitCommandOptions } from "./wait/run.ts";

const EXAMPLES = `
Prints the request as JSON. Exits 0 when one comes, 1 when none does in time and 2 on trouble.

Examples:
  hookdiff wait orders --filter '{"type": "order.paid"}' --timeout 60
  hookdiff wait orders --from start --filter '{"data.id": 42}' | jq .body`;

export function defineWait(command: Command): void {
  command
    .description("Block until a matching request arrives, and print it.")
    .option("--timeout <seconds>", "how long to wait (default: 30)", parseTimeout)
    .option("--json", "print it on one line");
  addFollowingOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (endpoint: string, options: WaitCommandOptions) => {
      process.exit(await (await import("./wait/run.ts")).run(endpoint, options));
    });
}
