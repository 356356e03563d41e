#!/usr/bin/env node
import { inspect } from "node:util";
import { Command, CommanderError } from "commander";
import { description, version } from "../package.json";
import { COMMANDS } from "./commands.ts";
import { EXIT_TROUBLE, explain } from "./failure.ts";
import { warn } from "./terminal.ts";

const program = new Command("hookdiff")
  .description(description)
  .version(version)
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
