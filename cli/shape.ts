import type { Command } from "commander";
import { addConnectionOptions, addFormatOptions, parseFilled } from "./options.ts";
import type { ShapeOptions } from "./shape/run.ts";

const EXAMPLES = `
With --check, exits 0 without drift, 1 with drift and 2 on trouble.

Examples:
  hookdiff shape orders
  hookdiff shape orders --event-type order.paid --format typescript > order-paid.ts
  hookdiff shape orders --json > shapes.json
  hookdiff shape orders --check shapes.json`;

const FORMATS = ["text", "json", "json-schema", "typescript"];

export function defineShape(command: Command): void {
  addFormatOptions(command, FORMATS)
    .description("Print the shapes learned from an endpoint's bodies, or check them for drift.")
    .argument("<endpoint>", "a slug or a URL")
    .option("--event-type <type>", "only this event type; '' is the requests that have none")
    .option("--check <file>", "compare with what --json printed earlier; - is standard input", parseFilled);
  addConnectionOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (endpoint: string, options: ShapeOptions) => {
      process.exitCode = (await (await import("./shape/run.ts")).run(endpoint, options)) ? 1 : 0;
    });
}
