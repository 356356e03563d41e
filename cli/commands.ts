import type { Command } from "commander";
import { defineDiff } from "./diff.ts";
import { defineExport } from "./export.ts";
import { defineForward } from "./forward.ts";
import { defineImport } from "./import.ts";
import { defineServe } from "./serve.ts";
import { defineTail } from "./tail.ts";
import { defineWait } from "./wait.ts";

/**
 * In the order that help lists them. Each declares its arguments and imports its work only when it is run, so that
 * no command waits for another's code.
 */
export const COMMANDS: Record<string, (command: Command) => void> = {
  serve: defineServe,
  forward: defineForward,
  tail: defineTail,
  wait: defineWait,
  diff: defineDiff,
  export: defineExport,
  import: defineImport,
};
