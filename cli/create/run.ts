import { createEndpoint } from "../../core/client/client.ts";
import type { SigningProvider } from "../../core/signatures/names.ts";
import { shellWord } from "../../core/snippets/shell-word.ts";
import type { CreatedEndpoint } from "../../core/wire/endpoint.ts";
import { columns } from "../columns.ts";
import { locateServer } from "../endpoint.ts";
import { printJson } from "../json-output.ts";
import { saveKey } from "../keys.ts";
import { type ConnectionOptions, DEFAULT_SERVER } from "../options.ts";
import { print, warn } from "../terminal.ts";

/** `ttl` is in seconds. */
export interface CreateOptions extends ConnectionOptions {
  name?: string;
  slug?: string;
  ttl?: number;
  private?: boolean;
  jsonOnly?: boolean;
  provider?: SigningProvider;
  secret?: string;
  reject?: boolean;
  json?: boolean;
}

export async function run(options: CreateOptions): Promise<void> {
  const { server } = locateServer(options);
  const { provider, secret, reject } = options;
  const endpoint = await createEndpoint(
    { server },
    {
      name: options.name,
      slug: options.slug,
      ttl_seconds: options.ttl,
      visibility: options.private ? "private" : undefined,
      json_only: options.jsonOnly,
      signature: provider && {
        provider,
        on_invalid: reject ? "reject" : "flag",
        ...(secret ? { secret } : { generate: true }),
      },
    },
  );
  const whereKeyIs = keepKey(server, endpoint);
  if (options.json) return printJson(endpoint);

  await print([{ text: endpoint.url }]);
  const name = shellWord(server === (process.env.HOOKDIFF_SERVER || DEFAULT_SERVER) ? endpoint.slug : endpoint.url);
  const next = columns([
    ["  Send it a request:", `hookdiff send ${name} --sample`],
    ["  Watch:", `hookdiff tail ${name}, or open ${server}/${endpoint.slug}`],
    ["  Pass on to your app:", `hookdiff forward ${name} --to http://localhost:3000`],
  ]);
  const expiry = endpoint.expires_at ? ` It expires at ${endpoint.expires_at}.` : "";
  warn([`\nGive this URL to the sender.${expiry}`, ...next, whereKeyIs].join("\n"));
  if (endpoint.generated_secret)
    warn(`Give the sender this secret, which is not shown again: ${endpoint.generated_secret}`);
}

/** The server shows a key once, so one that cannot be saved is handed over. */
function keepKey(server: string, { slug, key }: CreatedEndpoint): string {
  try {
    return `Its key is saved in ${saveKey(server, slug, key)}.`;
  } catch (error) {
    warn((error as Error).message);
    return `Keep its key, which is not shown again: ${key}`;
  }
}
