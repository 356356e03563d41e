import { existsSync, statSync } from "node:fs";
import { extname } from "node:path";
import { readBody } from "../../core/body/read-body.ts";
import { MAX_BODY_BYTES } from "../../core/wire/limits.ts";
import type { BodyKind } from "../../core/wire/request.ts";
import { Failure } from "../failure.ts";
import { naming, readInput } from "../input.ts";
import { SAMPLES } from "./samples.ts";

export interface PayloadOptions {
  file?: string;
  sample?: string;
}

interface Payload {
  body: Uint8Array;
  headers: Record<string, string>;
}

const TYPE_OF_KIND: Partial<Record<BodyKind, string>> = {
  json: "application/json",
  xml: "application/xml",
  form: "application/x-www-form-urlencoded",
  text: "text/plain",
};
const TYPE_OF_EXTENSION: Record<string, string> = { ".json": "application/json", ".xml": "application/xml" };

/** The body from its one source, with a Content-Type judged from the file's name or else from the bytes. */
export async function readPayload(text: string | undefined, { file, sample }: PayloadOptions): Promise<Payload> {
  if ([text, file, sample].filter((source) => source !== undefined).length > 1) {
    throw new Failure("There is more than one body. Give text, -, --file or --sample, and only one of them.");
  }
  // curl's way to name a file is @name.
  const name = text?.replace(/^@/, "");
  if (name && name !== "-" && existsSync(name) && statSync(name).isFile()) {
    throw new Failure(`${name} is a file. Send it with --file, or to send the name itself, pipe that to -.`);
  }
  const path = text === "-" ? text : file;
  const chosen = sample === undefined ? { body: text ?? "" } : SAMPLES[sample];
  const body =
    path === undefined
      ? Buffer.from(chosen?.body ?? "")
      : await naming(path, () => readInput(path, MAX_BODY_BYTES / 2 ** 20));
  if (body.length === 0) return { body, headers: {} };

  const type = TYPE_OF_EXTENSION[extname(file ?? "").toLowerCase()] ?? TYPE_OF_KIND[readBody(body, undefined).kind];
  return { body, headers: { "content-type": type ?? "application/octet-stream", ...chosen?.headers } };
}
