import type { Command } from "commander";
import type { LogoutOptions } from "./logout/run.ts";
import { profileOption } from "./options.ts";

const EXAMPLES = `
Examples:
  hookdiff logout
  hookdiff logout --profile work`;

export function defineLogout(command: Command): void {
  command
    .description("Revoke a profile's token, and forget the profile.")
    .addOption(profileOption())
    .option("--json", "print the outcome as JSON")
    .addHelpText("after", EXAMPLES)
    .action(async (options: LogoutOptions) => {
      if (!(await (await import("./logout/run.ts")).run(options))) process.exitCode = 1;
    });
}
