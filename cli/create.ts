import { type Command, InvalidArgumentError, Option } from "commander";
import { SIGNING_PROVIDERS, TAKES_ANY_SECRET } from "../core/signatures/names.ts";
import { MAX_TTL_SECONDS } from "../core/wire/limits.ts";
import type { CreateOptions } from "./create/run.ts";
import { parseDuration } from "./following/options.ts";
import { addConnectionOptions, parseFilled } from "./options.ts";

const EXAMPLES = `
After login it is your account's. Otherwise its key is saved, and later commands use it without being told.

Examples:
  hookdiff create --slug orders --name 'Shop orders'
  URL=$(hookdiff create --ttl 10m --private)
  hookdiff create --retention-days 7 --max-requests 500 --rate-limit 600
  HOOKDIFF_SECRET=whsec_… hookdiff create --provider stripe --reject`;

function parseTtl(text: string): number {
  const seconds = parseDuration(text) / 1000;
  if (seconds < 1 || seconds > MAX_TTL_SECONDS) throw new InvalidArgumentError("It can be from 1s to 365d.");
  return Math.ceil(seconds);
}

function parseCount(text: string): number {
  if (!/^[1-9]\d{0,14}$/.test(text)) throw new InvalidArgumentError("Give a whole number above 0, such as 100.");
  return Number(text);
}

export function defineCreate(command: Command): void {
  command
    .description("Create an endpoint, and print its hook URL.")
    .option("--name <name>", "a label for people", parseFilled)
    .option("--slug <slug>", "its part of the URL, if not a random one", parseFilled)
    .option("--ttl <time>", "expire it after this long, such as 90, 10m or 7d", parseTtl)
    .option("--retention-days <days>", "remove requests that are older than this", parseCount)
    .option("--max-requests <count>", "past this many, remove the oldest", parseCount)
    .option("--rate-limit <count>", "answer 429 past this many requests a minute", parseCount)
    .option("--path-prefix <path>", "answer 404 to a hook at any other sub-path", parseFilled)
    .addOption(
      new Option("--storage <where>", "browser: only relay requests to the dashboard").choices(["server", "browser"]),
    )
    .option("--private", "reading needs the key, and not only the slug")
    .option("--json-only", "answer 400 to a body that is not JSON")
    .addOption(new Option("--provider <name>", "check this provider's signatures").choices(SIGNING_PROVIDERS))
    .addOption(
      new Option("--secret <secret>", "its secret or public key, if not a generated one").env("HOOKDIFF_SECRET"),
    )
    .option("--reject", "answer 401 to a request whose signature is not valid")
    .option("--json", "print the endpoint, with its key, as JSON");
  addConnectionOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (options: CreateOptions) => {
      if (!options.provider && (options.reject || command.getOptionValueSource("secret") === "cli")) {
        command.error("--secret and --reject need --provider.");
      }
      if (options.provider && !options.secret && !TAKES_ANY_SECRET.includes(options.provider)) {
        command.error(`${options.provider} issues the secret itself. Give it with --secret or HOOKDIFF_SECRET.`);
      }
      await (await import("./create/run.ts")).run(options);
    });
}
