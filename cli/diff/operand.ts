import { createReadStream, existsSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import type { Content } from "../../core/body/document.ts";
import { ApiError } from "../../core/client/api-error.ts";
import type { EndpointClient } from "../../core/client/client.ts";
import { isUrl, openEndpoint } from "../endpoint.ts";
import { Failure } from "../failure.ts";
import type { ConnectionOptions } from "../options.ts";
import { warn } from "../terminal.ts";
import { fileContent } from "./file-content.ts";

const MAX_FILE_MIB = 64;
const REQUEST = /^(https?:\/\/.+|[\w-]+)#(\d+|[\da-f-]{36})$/i;

/** One side of a diff. A file that exists wins over a request of the same name. */
export async function readOperand(operand: string, options: ConnectionOptions): Promise<Content> {
  const name = operand === "-" ? "Standard input" : operand;
  const [, endpoint, id] = (!existsSync(operand) && REQUEST.exec(operand)) || [];
  try {
    if (endpoint && id) return await readRequest(openEndpoint(endpoint, options), id, name);
    if (isUrl(operand)) throw new Failure("Name one of the endpoint's requests, by adding #SEQ.");
    return fileContent(await readAll(operand === "-" ? process.stdin : createReadStream(operand)), operand);
  } catch (error) {
    throw new Failure(`${name}: ${reasonFor(error)}`);
  }
}

/** Throws what is no fault of the user's. */
function reasonFor(error: unknown): string {
  if (error instanceof Failure) return error.message;
  if (error instanceof ApiError) {
    if (error.status === 0) return `${error.message} Start it, or name another with --server.`;
    return error.status === 401 ? `${error.message} Give the key with --key or HOOKDIFF_KEY.` : error.message;
  }
  const [, problem] = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0) ?? [];
  if (problem) return `It cannot be read: ${problem}.`;
  throw error;
}

async function readAll(stream: AsyncIterable<Buffer>): Promise<Uint8Array<ArrayBuffer>> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of stream) {
    size += piece.length;
    if (size > MAX_FILE_MIB * 2 ** 20) throw new Failure(`It is larger than ${MAX_FILE_MIB} MiB.`);
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

async function readRequest(client: EndpointClient, id: string, name: string): Promise<Content> {
  const { headers } = await client.getRequest(id);
  try {
    return { bytes: await client.getBody(id, { decoded: true }), contentType: headers["content-type"] };
  } catch (error) {
    if (!(error instanceof ApiError) || error.code !== "body_undecodable") throw error;
    warn(`${name}: ${error.message} It is compared as it was sent.`);
    return { bytes: await client.getBody(id), contentType: undefined };
  }
}
