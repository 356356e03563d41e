import { createInterface } from "node:readline";
import type { ApiError } from "../../core/client/api-error.ts";
import { endpointClient } from "../../core/client/client.ts";
import { printable } from "../../core/json/escape.ts";
import { counted } from "../columns.ts";
import { locateEndpoint } from "../endpoint.ts";
import { Failure } from "../failure.ts";
import { printJson } from "../json-output.ts";
import { forgetKey } from "../keys.ts";
import type { ConnectionOptions } from "../options.ts";
import { warn } from "../terminal.ts";

export interface DeleteOptions extends ConnectionOptions {
  yes?: boolean;
  json?: boolean;
}

const GONE = ["endpoint_not_found", "endpoint_expired"];

/** The terminal keeps its own line editing, so Ctrl-C is a signal as anywhere else, and Ctrl-D is no. */
async function confirm(question: string): Promise<boolean> {
  process.stderr.write(`${printable(question)} [y/N] `);
  const lines = createInterface({ input: process.stdin, terminal: false });
  const { value = "" } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  return /^y(es)?$/i.test(value.trim());
}

/** Resolves to whether the endpoint is gone. */
export async function run(name: string, options: DeleteOptions): Promise<boolean> {
  if (name.includes("#") || /\/endpoints\/[^/]+\/./.test(name)) {
    throw new Failure("This names a part of an endpoint, and delete removes all of it. Give the slug alone.");
  }
  if (!options.yes && !process.stdin.isTTY) {
    throw new Failure("There is no terminal to ask on. Add --yes to delete the endpoint and its requests.");
  }
  const { slug, ...connection } = locateEndpoint(name, options);
  const client = endpointClient(connection, slug);

  async function conclude(deleted: boolean, remark: string): Promise<boolean> {
    if (options.json) await printJson({ slug, deleted });
    else warn(remark);
    return deleted;
  }

  try {
    const requests = counted((await client.get()).request_count, "request");
    if (!options.yes && !(await confirm(`Delete ${slug} and its ${requests} for good?`))) {
      return await conclude(false, "Nothing was deleted.");
    }
    await client.delete();
    forgetKey(connection.server, slug);
    return await conclude(true, `Deleted ${slug} and its ${requests}.`);
  } catch (error) {
    if (!(GONE.includes((error as ApiError).code) && forgetKey(connection.server, slug))) throw error;
    return conclude(true, `${slug} was already gone. Its key is forgotten.`);
  }
}
