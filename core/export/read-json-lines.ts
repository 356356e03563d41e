import * as z from "zod";
import { type ImportHead, importHeadSchema } from "../wire/import.ts";
import { bounded, parseRecord } from "./file-text.ts";
import { checkRecord, decodeBody, type Found } from "./found.ts";
import { ImportError } from "./import-error.ts";
import { HEADER } from "./write-json-lines.ts";

const lineSchema = z.looseObject({});
const requestSchema = z.looseObject({ body_size: z.int(), body_base64: z.string() });

interface Line {
  text: string;
  place: string;
  isEnded: boolean;
}

async function* linesOf(texts: AsyncIterable<string>): AsyncGenerator<Line> {
  let number = 1;
  let text = "";
  for await (const piece of texts) {
    const [first, ...others] = piece.split("\n");
    text = bounded(text + first, `Line ${number}`);
    for (const next of others) {
      yield { text, place: `Line ${number++}`, isEnded: true };
      text = next;
    }
  }
  yield { text, place: `Line ${number}`, isEnded: false };
}

function readRequest(record: unknown, place: string): Found {
  const request = checkRecord(requestSchema, record, place);
  const body = decodeBody(request.body_base64, place);
  if (body.length !== request.body_size) {
    throw new ImportError(`${place} has a body of ${body.length} bytes, but its body_size is ${request.body_size}.`);
  }
  const head = Object.fromEntries(Object.keys(importHeadSchema.shape).map((name) => [name, request[name]]));
  return { place, head: { ...head, id: request.original_id ?? request.id } as ImportHead, body };
}

/** Reads one export, or several that were joined. */
export async function* readJsonLines(texts: AsyncIterable<string>): AsyncGenerator<Found> {
  /** Undefined outside an export. */
  let count: number | undefined;
  const cutOff = (where: string) => new ImportError(`The export is cut off ${where}. Export it again.`);

  for await (const line of linesOf(texts)) {
    const { place, isEnded } = line;
    const text = line.text.trim();
    if (text === "") continue;
    const record = checkRecord(
      lineSchema,
      parseRecord(text, isEnded ? place : `${place}, which seems cut off,`),
      place,
    );
    if (record.format === HEADER.format) {
      if (count !== undefined) throw cutOff(`before ${place.toLowerCase()}`);
      if (record.version !== HEADER.version) {
        throw new ImportError(`${place} names a version of the format other than ${HEADER.version}. Upgrade hookdiff.`);
      }
      count = 0;
    } else if (count === undefined) {
      throw new ImportError(`${place} should start an export, with ${JSON.stringify(HEADER)}.`);
    } else if (record.end === true) {
      if (record.count !== count) {
        throw new ImportError(
          `${place} counts ${JSON.stringify(record.count)} requests, but the export holds ${count}.`,
        );
      }
      count = undefined;
    } else {
      yield readRequest(record, place);
      count++;
    }
  }
  if (count !== undefined) throw cutOff("before its last line");
}
