import { ApiError } from "../client/api-error.ts";
import type { EndpointClient } from "../client/client.ts";
import { decodeFile } from "./file-text.ts";
import type { Found } from "./found.ts";
import { ImportError } from "./import-error.ts";
import { readHar } from "./read-har.ts";
import { readJsonLines } from "./read-json-lines.ts";

const START_LENGTH = 4096;

/** `incomplete` is added too, without some of its body. */
export type Outcome = "added" | "incomplete" | "present" | "not_http";

async function* readFile(parts: AsyncIterable<Uint8Array>): AsyncGenerator<Found | null> {
  const rest = decodeFile(parts);
  let start = "";
  while (start.length < START_LENGTH) {
    const { done, value } = await rest.next();
    if (done) break;
    start += value;
  }
  async function* whole(): AsyncGenerator<string> {
    yield start;
    yield* rest;
  }
  try {
    if (/^\s*\{[^{\n]*"format"\s*:\s*"hookdiff"/.test(start)) yield* readJsonLines(whole());
    else if (/^\s*\{[^{]*"log"\s*:/.test(start)) yield* readHar(whole());
    else if (start.trim() === "") throw new ImportError("The file is empty.");
    else throw new ImportError("Line 1 starts neither HAR nor the JSON Lines that `hookdiff export` writes.");
  } finally {
    await rest.return(undefined);
  }
}

async function add(client: EndpointClient, { place, head, body, isIncomplete }: Found): Promise<Outcome> {
  try {
    if (!(await client.importRequest(head, body))) return "present";
    return isIncomplete ? "incomplete" : "added";
  } catch (error) {
    if (!(error instanceof ApiError && [400, 413].includes(error.status))) throw error;
    throw new ImportError(`${place} was refused. ${error.message}`);
  }
}

/**
 * Adds a file's requests one by one, and yields what became of each. It stops at the first fault with an
 * `ImportError`, so that a second run on the mended file keeps their order.
 */
export async function* importRequests(
  client: EndpointClient,
  file: AsyncIterable<Uint8Array>,
): AsyncGenerator<Outcome> {
  for await (const found of readFile(file)) yield found ? await add(client, found) : "not_http";
}
