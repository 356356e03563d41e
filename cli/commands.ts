import type { Command } from "commander";
import { defineCreate } from "./create.ts";
import { defineDelete } from "./delete.ts";
import { defineDiff } from "./diff.ts";
import { defineExport } from "./export.ts";
import { defineForward } from "./forward.ts";
import { defineImport } from "./import.ts";
import { defineList } from "./list.ts";
import { defineLogin } from "./login.ts";
import { defineLogout } from "./logout.ts";
import { defineMcp } from "./mcp.ts";
import { defineProfiles } from "./profiles.ts";
import { defineReplay } from "./replay.ts";
import { defineRequests } from "./requests.ts";
import { defineSend } from "./send.ts";
import { defineServe } from "./serve.ts";
import { defineShape } from "./shape.ts";
import { defineTail } from "./tail.ts";
import { defineWait } from "./wait.ts";

/**
 * In the order that help lists them. Each declares its arguments and imports its work only when it is run, so that
 * no command waits for another's code.
 */
export const COMMANDS: Record<string, (command: Command) => void> = {
  serve: defineServe,
  create: defineCreate,
  list: defineList,
  delete: defineDelete,
  send: defineSend,
  requests: defineRequests,
  forward: defineForward,
  replay: defineReplay,
  tail: defineTail,
  wait: defineWait,
  diff: defineDiff,
  shape: defineShape,
  export: defineExport,
  import: defineImport,
  login: defineLogin,
  logout: defineLogout,
  profiles: defineProfiles,
  mcp: defineMcp,
};
