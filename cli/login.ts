import { type Command, Option } from "commander";
import type { LoginOptions } from "./login/run.ts";
import { addConnectionOptions, parseFilled } from "./options.ts";

const EXAMPLES = `
It shows a code to approve in the dashboard, and saves the token that comes of it.

Examples:
  hookdiff login --server https://hooks.example.com
  hookdiff login --server https://hooks.work.example --profile work --scope read`;

export function defineLogin(command: Command): void {
  command
    .description("Sign in to a server, and save a profile for it.")
    .addOption(new Option("--scope <scope>", "what the token may do").choices(["read", "write"]).default("write"))
    .option("--name <name>", "what the dashboard calls the token, if not after this machine", parseFilled)
    .option("--json", "print the code, and then the profile, as lines of JSON");
  addConnectionOptions(command, { usesKey: false })
    .addHelpText("after", EXAMPLES)
    .action(async (options: LoginOptions) => (await import("./login/run.ts")).run(options));
}
