import { STATUS_CODES } from "node:http";
import { MAX_BODY_BYTES } from "../../core/wire/limits.ts";
import { openEndpoint, splitRequestName } from "../endpoint.ts";
import { Failure } from "../failure.ts";
import type { Header } from "../header-option.ts";
import { naming, readInput } from "../input.ts";
import { printJson } from "../json-output.ts";
import type { ConnectionOptions } from "../options.ts";
import { type Line, print, warn } from "../terminal.ts";

export interface ReplayCommandOptions extends ConnectionOptions {
  to: URL;
  method?: string;
  header?: Header[];
  body?: string;
  file?: string;
  resign?: boolean;
  json?: boolean;
}

async function readText(path: string): Promise<string> {
  const bytes = await readInput(path, MAX_BODY_BYTES / 2 ** 20);
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw new Failure("It is not UTF-8, which an edited body has to be. `hookdiff send` takes any bytes.");
  }
}

/** Resolves to whether the target accepted it. */
export async function run(name: string, request: string | undefined, options: ReplayCommandOptions): Promise<boolean> {
  const { to, method, header = [], file, resign } = options;
  const { endpoint, id } = splitRequestName(name, request);
  if (id === undefined) throw new Failure("Name the request to replay, by adding its number after the endpoint.");
  if (file !== undefined && options.body !== undefined) throw new Failure("Give --body or --file, and not both.");
  const body = file === undefined ? options.body : await naming(file, () => readText(file));
  const headers = Object.fromEntries(header.map(([name, value]) => [name, value || null]));
  const result = await openEndpoint(endpoint, options).replay(id, { url: to.href, method, headers, body, resign });
  const isAccepted = result.status >= 200 && result.status < 300;

  if (options.json) await printJson(result);
  else {
    const status = `${result.status} ${STATUS_CODES[result.status] ?? ""}`.trim();
    await print([
      { text: `${status}  ${Math.round(result.duration_ms)} ms`, colour: isAccepted ? undefined : "red" },
      ...Object.entries(result.headers).map(([name, value]): Line => ({ text: `${name}: ${value}`, colour: "dim" })),
      ...(result.body === "" ? [] : `\n${result.body.trimEnd()}`.split(/\r?\n/).map((text) => ({ text }))),
    ]);
    if (result.body_truncated) warn("The answer's body goes on.");
  }
  return isAccepted;
}
