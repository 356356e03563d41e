import { type Command, Option } from "commander";
import { SIGNING_PROVIDERS } from "../core/signatures/names.ts";
import { addHeader } from "./header-option.ts";
import { addConnectionOptions, parseFilled, parseMethod } from "./options.ts";
import type { SendOptions } from "./send/run.ts";
import { SAMPLES } from "./send/samples.ts";

const EXAMPLES = `
The bytes are sent as they are. Exits 0 for a 2xx answer, 1 for any other and 2 on trouble.

Examples:
  hookdiff send orders --sample && hookdiff send orders --sample order-paid
  hookdiff send orders '{"type": "order.paid", "id": 42}'
  hookdiff send orders --file event.xml -X PUT --path '/eu?attempt=2' -H 'X-Shop: north'
  hookdiff send orders --provider stripe
  gzip < event.json | hookdiff send orders - -H 'Content-Encoding: gzip' -H 'Content-Type: application/json'`;

export function defineSend(command: Command): void {
  command
    .description("Send a request to an endpoint.")
    .argument("<endpoint>", "a slug or a URL")
    .argument("[body]", "the body as text, or - for standard input")
    .option("-f, --file <path>", "take the body from a file", parseFilled)
    .addOption(new Option("--sample [name]", "send a built-in sample").choices(Object.keys(SAMPLES)).preset("order"))
    .option("-X, --method <method>", "the HTTP method", parseMethod, "POST")
    .option("--path <path>", "a sub-path and query, such as /eu?attempt=2")
    .option("-H, --header <header>", "add or override 'Name: value', or remove 'Name:'; can be repeated", addHeader)
    .addOption(
      new Option("--provider <name>", "sign it as this provider, with the endpoint's secret").choices(
        SIGNING_PROVIDERS,
      ),
    )
    .option("--json", "print the answer's status, headers and body as JSON");
  addConnectionOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (endpoint: string, body: string | undefined, options: SendOptions) => {
      process.exitCode = (await (await import("./send/run.ts")).run(endpoint, body, options)) ? 0 : 1;
    });
}
