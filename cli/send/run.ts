import type { SigningProvider } from "../../core/signatures/names.ts";
import { MAX_REPLY_BODY_LENGTH } from "../../core/wire/limits.ts";
import { version } from "../../package.json";
import { addressOf } from "../endpoint.ts";
import { Failure } from "../failure.ts";
import { openTarget } from "../forward/target.ts";
import type { Header } from "../header-option.ts";
import { printJson } from "../json-output.ts";
import type { ConnectionOptions } from "../options.ts";
import { print } from "../terminal.ts";
import { type PayloadOptions, readPayload } from "./payload.ts";
import { SAMPLES } from "./samples.ts";
import { signedAs } from "./signed.ts";

export interface SendOptions extends ConnectionOptions, PayloadOptions {
  method: string;
  path?: string;
  header?: Header[];
  provider?: SigningProvider;
  json?: boolean;
}

/** Time for 25 MiB on a slow link. */
const TIMEOUT_MS = 300_000;
const AFTER_SLUG = /^https?:\/\/[^/]+\/hooks\/[^/?#]+([^#]*)/i;

/** A hook URL keeps its own sub-path and query, unless `--path` gives others. Only what cannot be sent is encoded. */
function hookPath(endpoint: string, slug: string, path = AFTER_SLUG.exec(endpoint)?.[1] ?? ""): string {
  return `/hooks/${encodeURIComponent(slug)}/${path.replace(/^\//, "").replace(/[^!-~]+|#/g, encodeURIComponent)}`;
}

/** A repeated name becomes one list, as a server would read it. An empty value removes the header. */
function withHeaders(defaults: Record<string, string>, given: Header[]): Map<string, string> {
  const chosen = new Map<string, string>();
  for (const [name, value] of given) {
    const earlier = value && chosen.get(name);
    chosen.set(name, earlier ? `${earlier}${name === "cookie" ? ";" : ","} ${value}` : value);
  }
  return new Map([...new Map([...Object.entries(defaults), ...chosen])].filter(([, value]) => value !== ""));
}

/** Resolves to whether the endpoint accepted it. No key is sent, since it would be captured with the rest. */
export async function run(endpoint: string, text: string | undefined, options: SendOptions): Promise<boolean> {
  const { server, slug } = addressOf(endpoint, options);
  const { provider } = options;
  const wantsSample = provider && text === undefined && !options.file && !options.sample;
  const payload = await readPayload(text, wantsSample ? { sample: provider in SAMPLES ? provider : "order" } : options);
  const outgoing = {
    method: options.method,
    path: hookPath(endpoint, slug, options.path),
    headers: withHeaders({ "user-agent": `hookdiff/${version}`, ...payload.headers }, options.header ?? []),
    body: payload.body,
  };
  const send = openTarget(new URL(server), { timeoutMs: TIMEOUT_MS, maxReplyBytes: MAX_REPLY_BODY_LENGTH });
  const attempt = await send(
    provider ? await signedAs(provider, outgoing, endpoint, options) : outgoing,
    new AbortController().signal,
  );
  if (attempt.outcome !== "answered") {
    // The advice after a semicolon is for forward's flags.
    const [reason] = attempt.reason.split(";");
    throw new Failure(
      attempt.outcome === "down"
        ? `The server at ${server} cannot be reached (${reason}). Start it, or name another with --server.`
        : `The request to ${server} failed (${reason}). \`hookdiff requests\` shows whether it arrived.`,
    );
  }

  const { status, headers, body, durationMs } = attempt;
  if (options.json) await printJson({ status, headers, body, duration_ms: durationMs });
  else
    await print(
      `${status} ${body}`
        .trimEnd()
        .split(/\r?\n/)
        .map((line) => ({ text: line })),
    );
  return status >= 200 && status < 300;
}
