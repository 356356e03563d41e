import { createReadStream, existsSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import type { Content } from "../../core/body/document.ts";
import { contentOf } from "../../core/client/content.ts";
import { explain, Failure } from "../failure.ts";
import { type ConnectionOptions, isUrl } from "../options.ts";
import { warn } from "../terminal.ts";
import { fileContent } from "./file-content.ts";

const MAX_FILE_MIB = 64;
const REQUEST = /^(https?:\/\/.+|[\w-]+)#(\d+|[\da-f-]{36})$/i;

/** One side of a diff. A file that exists wins over a request of the same name. */
export async function readOperand(operand: string, options: ConnectionOptions): Promise<Content> {
  const name = operand === "-" ? "Standard input" : operand;
  const [, endpoint, id] = (!existsSync(operand) && REQUEST.exec(operand)) || [];
  try {
    if (endpoint && id) return await readRequest(endpoint, id, options);
    if (isUrl(operand)) throw new Failure("Name one of the endpoint's requests, by adding #SEQ.");
    return fileContent(await readAll(operand === "-" ? process.stdin : createReadStream(operand)), operand);
  } catch (error) {
    throw new Failure(`${name}: ${reasonFor(error)}`);
  }
}

/** Throws what is no fault of the user's. */
function reasonFor(error: unknown): string {
  const explained = explain(error);
  if (explained) return explained;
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

/** Comparing two files does not wait for the network's code to load. */
async function readRequest(endpoint: string, id: string, options: ConnectionOptions): Promise<Content> {
  const client = (await import("../endpoint.ts")).openEndpoint(endpoint, options);
  return contentOf(client, await client.getRequest(id), (reason) =>
    warn(`${endpoint}#${id}: ${reason} It is compared as it was sent.`),
  );
}
