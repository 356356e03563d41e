import type { Endpoint } from "../../core/wire/endpoint.ts";
import { columns, counted } from "../columns.ts";
import { locateServer } from "../endpoint.ts";
import { printJsonArray } from "../json-output.ts";
import type { ConnectionOptions } from "../options.ts";
import { print, warn } from "../terminal.ts";
import { ownEndpoints } from "./own-endpoints.ts";

export interface ListOptions extends ConnectionOptions {
  json?: boolean;
}

function rowOf({ slug, url, request_count, visibility, expires_at, name }: Endpoint): string[] {
  const access = expires_at ? `${visibility}, expires ${expires_at}` : visibility;
  return [slug, url, counted(request_count, "request"), access, name ?? ""];
}

export async function run(options: ListOptions): Promise<void> {
  const connection = locateServer(options);
  const { endpoints, missing, elsewhere } = await ownEndpoints(connection);
  if (options.json) await printJsonArray([endpoints]);
  else await print(columns(endpoints.map(rowOf)).map((text) => ({ text })));

  if (endpoints.length === 0 && !options.json) {
    const none = connection.key ? "You have no endpoint" : "No key is saved here for an endpoint";
    warn(`${none} on ${connection.server}. Make one with \`hookdiff create\`.`);
  }
  if (missing.length > 0) {
    warn(`No longer on this server: ${missing.join(", ")}. \`hookdiff delete SLUG --yes\` forgets a key.`);
  }
  if (elsewhere.length > 0) warn(`Keys are also saved for ${elsewhere.join(", ")}. Name one with --server.`);
}
