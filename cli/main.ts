#!/usr/bin/env node
import { inspect } from "node:util";
import { Command, CommanderError } from "commander";
import { description, version } from "../package.json";
import { COMMANDS } from "./commands.ts";
import { EXIT_TROUBLE, explain } from "./failure.ts";
import { refuseColour, warn } from "./terminal.ts";

const EXAMPLES = `
Examples:
  hookdiff serve                        run the server and the dashboard
  hookdiff create --slug orders         get a hook URL
  hookdiff send orders --sample         send it a request
  hookdiff tail orders --diff           watch what changes
  hookdiff forward orders --to 3000     pass its requests on to your app`;

const program = new Command("hookdiff")
  .description(description)
  .version(version)
  .option("--no-color", "print no colours, as NO_COLOR=1 does")
  .on("option:no-color", refuseColour)
  .addHelpText("after", EXAMPLES)
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({ outputError: (message) => warn(message.trimEnd()) })
  .exitOverride();
for (const [name, define] of Object.entries(COMMANDS)) define(program.command(name));

try {
  await program.parseAsync();
} catch (error) {
  // Commander has printed its own message.
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : EXIT_TROUBLE);
  warn(explain(error) ?? inspect(error));
  process.exit(EXIT_TROUBLE);
}
