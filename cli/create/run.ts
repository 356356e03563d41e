import { createEndpoint } from "../../core/client/client.ts";
import type { SigningProvider } from "../../core/signatures/names.ts";
import { shellWord } from "../../core/snippets/shell-word.ts";
import type { CreatedEndpoint } from "../../core/wire/endpoint.ts";
import { columns } from "../columns.ts";
import { locateServer } from "../endpoint.ts";
import { homeServer } from "../home-server.ts";
import { printJson } from "../json-output.ts";
import { saveKey, tokenIn } from "../keys.ts";
import type { ConnectionOptions } from "../options.ts";
import { print, warn } from "../terminal.ts";

/** `ttl` is in seconds. */
export interface CreateOptions extends ConnectionOptions {
  name?: string;
  slug?: string;
  ttl?: number;
  retentionDays?: number;
  maxRequests?: number;
  rateLimit?: number;
  pathPrefix?: string;
  storage?: CreatedEndpoint["storage"];
  private?: boolean;
  jsonOnly?: boolean;
  provider?: SigningProvider;
  secret?: string;
  reject?: boolean;
  json?: boolean;
}

export async function run(options: CreateOptions): Promise<void> {
  const creator = locateServer({ ...options, key: tokenIn(options.key) });
  const { server } = creator;
  const { provider, secret, reject } = options;
  const endpoint = await createEndpoint(creator, {
    name: options.name,
    slug: options.slug,
    ttl_seconds: options.ttl,
    retention_days: options.retentionDays,
    max_requests: options.maxRequests,
    rate_limit_per_minute: options.rateLimit,
    path_prefix: options.pathPrefix,
    storage: options.storage,
    visibility: options.private ? "private" : undefined,
    json_only: options.jsonOnly,
    signature: provider && {
      provider,
      on_invalid: reject ? "reject" : "flag",
      ...(secret ? { secret } : { generate: true }),
    },
  });
  const whereKeyIs = creator.key ? "It belongs to your account." : keepKey(server, endpoint);
  if (options.json) return printJson(endpoint);

  await print([{ text: endpoint.url }]);
  const next = nextSteps(endpoint, nameFor(server, endpoint, options), `${server}/${endpoint.slug}`);
  const prefix = endpoint.path_prefix ? ` Add the sub-path ${endpoint.path_prefix} to it.` : "";
  const unless = options.ttl ? "" : " unless it is used";
  const expiry = endpoint.expires_at ? ` It expires at ${endpoint.expires_at}${unless}.` : "";
  warn([`\nGive this URL to the sender.${prefix}${expiry}`, ...next, whereKeyIs].join("\n"));
  if (endpoint.generated_secret)
    warn(`Give the sender this secret, which is not shown again: ${endpoint.generated_secret}`);
}

function nextSteps({ storage, path_prefix }: CreatedEndpoint, name: string, page: string): string[] {
  if (storage === "browser") return [`Open ${page} with its key and leave it open. Until then, senders get 503.`];
  const path = path_prefix ? ` --path ${shellWord(path_prefix)}` : "";
  return columns([
    ["  Send it a request:", `hookdiff send ${name} --sample${path}`],
    ["  Watch:", `hookdiff tail ${name}, or open ${page}`],
    ["  Pass on to your app:", `hookdiff forward ${name} --to http://localhost:3000`],
  ]);
}

/** What a later command has to be given, in the same shell. */
function nameFor(server: string, { slug, url }: CreatedEndpoint, { profile }: CreateOptions): string {
  const { HOOKDIFF_SERVER, HOOKDIFF_PROFILE } = process.env;
  const flag = profile && profile !== HOOKDIFF_PROFILE ? ` --profile ${profile}` : "";
  const home = homeServer({ server: flag ? undefined : HOOKDIFF_SERVER, profile });
  // The hook URL may be a tunnel's, where nothing can be read.
  const address = url.startsWith(`${server}/`) ? url : `${server}/${slug}`;
  return shellWord(server === home.origin ? slug : address) + flag;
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
