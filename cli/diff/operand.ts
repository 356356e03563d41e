import { existsSync } from "node:fs";
import type { Content } from "../../core/body/document.ts";
import { contentOf } from "../../core/client/content.ts";
import { Failure } from "../failure.ts";
import { naming, readInput } from "../input.ts";
import { type ConnectionOptions, isUrl } from "../options.ts";
import { warn } from "../terminal.ts";
import { fileContent } from "./file-content.ts";

const MAX_FILE_MIB = 64;
const REQUEST = /^(https?:\/\/.+|[\w-]+)#(\d+|[\da-f-]{36})$/i;

/** One side of a diff. A file that exists wins over a request of the same name. */
export function readOperand(operand: string, options: ConnectionOptions): Promise<Content> {
  const [, endpoint, id] = (!existsSync(operand) && REQUEST.exec(operand)) || [];
  return naming(operand, async () => {
    if (endpoint && id) return readRequest(endpoint, id, options);
    if (isUrl(operand)) throw new Failure("Name one of the endpoint's requests, by adding #SEQ.");
    return fileContent(await readInput(operand, MAX_FILE_MIB), operand);
  });
}

/** Comparing two files does not wait for the network's code to load. */
async function readRequest(endpoint: string, id: string, options: ConnectionOptions): Promise<Content> {
  const client = (await import("../endpoint.ts")).openEndpoint(endpoint, options);
  return contentOf(client, await client.getRequest(id), (reason) =>
    warn(`${endpoint}#${id}: ${reason} It is compared as it was sent.`),
  );
}
