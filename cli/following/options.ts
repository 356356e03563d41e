import { type Command, InvalidArgumentError } from "commander";
import { compileFilter } from "../../core/filter/filter.ts";
import { addConnectionOptions, type ConnectionOptions } from "../options.ts";

/** `from` is the first `seq` wanted, and `heartbeat` is in milliseconds. */
export interface FollowingOptions extends ConnectionOptions {
  from?: number;
  filter?: string;
  heartbeat?: number;
  json?: boolean;
  respond?: boolean;
}

const UNIT_MS: Record<string, number> = { ms: 1, "": 1000, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
/** The longest that a timer can wait. */
const MAX_TIMER_MS = 2 ** 31 - 1;

/** Seconds, or a number with a unit, as milliseconds. */
export function parseDuration(text: string): number {
  const [, number, unit = ""] = /^(\d+(?:\.\d+)?)(ms|s|m|h|d)?$/.exec(text) ?? [];
  const ms = Math.round(Number(number) * (UNIT_MS[unit] as number));
  if (!(ms > 0)) throw new InvalidArgumentError("Give seconds above 0, or a time such as 500ms, 5m, 2h or 7d.");
  return ms;
}

export function parseTimeout(text: string): number {
  const ms = parseDuration(text);
  if (ms > MAX_TIMER_MS / 2) throw new InvalidArgumentError("It can be at most 12d.");
  return ms;
}

export function parseFilter(text: string): string {
  try {
    compileFilter(text);
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
  return text;
}

function parseFrom(text: string): number {
  if (text === "start") return 0;
  if (!/^#?\d{1,15}$/.test(text)) throw new InvalidArgumentError("Give start, or a request's number.");
  return Number(text.replace("#", ""));
}

/** For the commands that follow an endpoint as requests arrive. */
export function addFollowingOptions(command: Command): Command {
  command
    .argument("<endpoint>", "a slug or a URL")
    .option("--from <start|seq>", "begin with the oldest request kept, or with this one", parseFrom)
    .option("--filter <json>", `only the requests that pass, such as '{"type": "order.*"}'`, parseFilter)
    .option("--heartbeat <seconds>", "check a link that has been quiet this long (default: 15)", parseTimeout);
  return addConnectionOptions(command);
}
