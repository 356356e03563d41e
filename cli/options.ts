import { type Command, InvalidArgumentError, Option } from "commander";

export const DEFAULT_PORT = 8787;
export const DEFAULT_SERVER = `http://localhost:${DEFAULT_PORT}`;

/** Either can be empty, when its variable is set to nothing. */
export interface ConnectionOptions {
  server?: string;
  key?: string;
}

/** For every command that talks to a server. One that uses no key still accepts it, so a script can pass it to all. */
export function addConnectionOptions(command: Command, { usesKey = true } = {}): Command {
  const key = new Option("--key <key>", "the endpoint's key, if not the one that create saved");
  return command
    .addOption(new Option("--server <url>", `the server, if not ${DEFAULT_SERVER}`).env("HOOKDIFF_SERVER"))
    .addOption(key.env("HOOKDIFF_KEY").hideHelp(!usesKey));
}

/** `--json`, for a command that has `--format`. */
export function jsonFormatOption(): Option {
  return new Option("--json", "the same as --format json").conflicts("format").implies({ format: "json" });
}

/** An unset shell variable gives an empty value, which would mean every interface, the current folder or every path. */
export function parseFilled(text: string): string {
  if (text.trim() === "") throw new InvalidArgumentError("It must not be empty.");
  return text;
}

export const isUrl = (text: string): boolean => /^https?:\/\//i.test(text);
