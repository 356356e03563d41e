#!/usr/bin/env node
import { inspect } from "node:util";
import { Command, CommanderError } from "commander";
import { ApiError } from "../core/client/api-error.ts";
import { description, version } from "../package.json";
import { COMMANDS } from "./commands.ts";
import { EXIT_TROUBLE, Failure } from "./failure.ts";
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
  warn(error instanceof Failure || error instanceof ApiError ? error.message : inspect(error));
  process.exit(EXIT_TROUBLE);
}
