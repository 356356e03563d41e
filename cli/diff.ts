import { type Command, InvalidArgumentError, Option } from "commander";
import { parsePattern } from "../core/path/parse-path.ts";
import type { DiffCommandOptions } from "./diff/run.ts";
import { addConnectionOptions, addFormatOptions, parseFilled } from "./options.ts";

const EXAMPLES = `
Exits 0 when they are the same, 1 when they differ and 2 on trouble.

Examples:
  hookdiff diff old.json new.json
  hookdiff diff orders#41 orders#42 --ignore '**.updated_at'
  cat new.json | hookdiff diff old.json - --format patch`;

export function addPattern(text: string, earlier: string[] = []): string[] {
  try {
    parsePattern(parseFilled(text));
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
  return [...earlier, text];
}

export function defineDiff(command: Command): void {
  addFormatOptions(command, ["text", "json", "patch"])
    .description("Show what changed between two files or requests.")
    .argument("<old>", "a file, - for standard input, or a request as SLUG#SEQ or URL#SEQ")
    .argument("<new>", "the same, for the other side")
    .option("--ignore <pattern>", "hide changes at a path, such as items[*].ts; can be repeated", addPattern)
    .addOption(
      new Option("--arrays <mode>", "pair items up, or keep arrays whole")
        .choices(["match", "atomic"])
        .default("match"),
    );
  addConnectionOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (before: string, after: string, options: DiffCommandOptions) => {
      const { run } = await import("./diff/run.ts");
      process.exitCode = (await run(before, after, options)) ? 1 : 0;
    });
}
