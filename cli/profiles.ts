import type { Command } from "commander";

const EXAMPLES = `
Examples:
  hookdiff profiles
  hookdiff profiles --json`;

export function defineProfiles(command: Command): void {
  command
    .description("List the profiles that login saved.")
    .option("--json", "print them as a JSON array")
    .addHelpText("after", EXAMPLES)
    .action(async (options: { json?: boolean }) => (await import("./profiles/run.ts")).run(options));
}
