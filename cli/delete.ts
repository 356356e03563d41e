import type { Command } from "commander";
import type { DeleteOptions } from "./delete/run.ts";
import { addConnectionOptions } from "./options.ts";

const EXAMPLES = `
It cannot be undone, and the slug is never issued again. Exits 1 if you answer no.

Examples:
  hookdiff delete orders
  hookdiff delete "$URL" --yes`;

export function defineDelete(command: Command): void {
  command
    .description("Delete an endpoint and its requests.")
    .argument("<endpoint>", "a slug or a URL")
    .option("-y, --yes", "do not ask; needed where there is no terminal")
    .option("--json", "print the outcome as JSON");
  addConnectionOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (endpoint: string, options: DeleteOptions) => {
      process.exitCode = (await (await import("./delete/run.ts")).run(endpoint, options)) ? 0 : 1;
    });
}
