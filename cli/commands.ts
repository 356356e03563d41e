import type { Command } from "commander";
import { defineDiff } from "./diff.ts";
import { defineServe } from "./serve.ts";

/**
 * In the order that help lists them. Each declares its arguments and imports its work only when it is run, so that
 * no command waits for another's code.
 */
export const COMMANDS: Record<string, (command: Command) => void> = {
  serve: defineServe,
  diff: defineDiff,
};
