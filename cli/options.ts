import { type Command, InvalidArgumentError, Option } from "commander";
import { targetUrl } from "../core/replay/target-url.ts";

export const DEFAULT_PORT = 8787;
export const DEFAULT_SERVER = `http://localhost:${DEFAULT_PORT}`;

/** Each can be empty, when its variable is set to nothing. */
export interface ConnectionOptions {
  server?: string;
  key?: string;
  profile?: string;
}

export function profileOption(): Option {
  return new Option("--profile <name>", "the profile that login saves, if not the default").env("HOOKDIFF_PROFILE");
}

/** For every command that talks to a server. One that uses no key still accepts it, so a script can pass it to all. */
export function addConnectionOptions(command: Command, { usesKey = true } = {}): Command {
  const key = new Option("--key <key>", "an endpoint's key or an API token, if not one that is saved");
  return command
    .addOption(
      new Option("--server <url>", `the server, if not the profile's or ${DEFAULT_SERVER}`).env("HOOKDIFF_SERVER"),
    )
    .addOption(key.env("HOOKDIFF_KEY").hideHelp(!usesKey))
    .addOption(profileOption())
    .hook("preAction", () => {
      // A profile names a server, and a flag outranks a variable.
      const [server, profile] = ["server", "profile"].map((name) => command.getOptionValueSource(name));
      if (server === "env" && profile === "cli" && command.name() !== "login") command.setOptionValue("server", "");
    });
}

/** `--format`, whose default is `text`, and `--json` as short for one of its values. */
export function addFormatOptions(command: Command, formats: string[]): Command {
  command.addOption(new Option("--format <format>", "what to print").choices(formats).default("text"));
  return addJsonShorthand(command, "json");
}

/** `--json` for a command with `--format`. Commander's own `conflicts` would trip on the value that it implies. */
export function addJsonShorthand(command: Command, format: string): Command {
  return command
    .addOption(new Option("--json", `the same as --format ${format}`).implies({ format }))
    .hook("preAction", () => {
      const { json, format: chosen } = command.opts();
      if (json && chosen !== format) command.error(`error: --json cannot be used with --format ${chosen}`);
    });
}

/** An unset shell variable gives an empty value, which would mean every interface, the current folder or every path. */
export function parseFilled(text: string): string {
  if (text.trim() === "") throw new InvalidArgumentError("It must not be empty.");
  return text;
}

export const isUrl = (text: string): boolean => /^https?:\/\//i.test(text);

export function parseTarget(text: string): URL {
  const full = targetUrl(text);
  if (!/^https?:\/\/[^/]/i.test(full) || !URL.canParse(full)) {
    throw new InvalidArgumentError("Write it like http://localhost:3000/webhooks.");
  }
  return new URL(full);
}

export function parseMethod(text: string): string {
  if (!/^[a-z-]+$/i.test(text)) throw new InvalidArgumentError("Give an HTTP method, such as PUT.");
  return text.toUpperCase();
}
