#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { description, version } from "../package.json";
import { Failure } from "./failure.ts";
import { addServe } from "./serve.ts";

const EXIT_TROUBLE = 2;

const program = new Command("hookdiff").description(description).version(version).exitOverride();
addServe(program);

try {
  await program.parseAsync();
} catch (error) {
  // Commander has printed its own message.
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : EXIT_TROUBLE);
  console.error(error instanceof Failure ? error.message : error);
  process.exit(EXIT_TROUBLE);
}
