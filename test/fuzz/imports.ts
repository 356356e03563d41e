import assert from "node:assert/strict";
import fc from "fast-check";
import { harEntries } from "../../core/export/har-entries.ts";
import { ImportError } from "../../core/export/import-error.ts";
import { importRequests } from "../../core/export/import-requests.ts";
import { findDuplicateKeys } from "../../core/json/parse.ts";
import { anyText } from "./trials.ts";

const TIME = "2026-01-31T09:30:00.000Z";
const base64 = (body) => Buffer.from(body).toString("base64");

function jsonLines(bodies) {
  const head = { received_at: TIME, method: "POST", path: "/a", query: "b=1", headers: { a: "b" } };
  const requests = bodies.map((body, id) => ({
    id: `${id}`,
    ...head,
    body_size: Buffer.byteLength(body),
    body_base64: base64(body),
  }));
  const lines = [{ format: "hookdiff", version: 1 }, ...requests, { end: true, count: bodies.length }];
  return lines.map((line) => `${JSON.stringify(line)}\n`).join("");
}

function har(bodies) {
  const entries = bodies.map((text) => ({
    startedDateTime: TIME,
    request: {
      method: "POST",
      url: "https://a.example/a?b=1",
      headers: [{ name: "A", value: "b" }],
      postData: { text },
    },
    response: { status: 200 },
  }));
  return JSON.stringify({ log: { comment: "entries", pages: [{ entries: [1] }], entries } });
}

async function* inPieces(whole, size) {
  for (let at = 0; at < whole.length; at += size) yield whole.slice(at, at + size);
}

async function importedBodies(bytes, pieceSize) {
  const bodies = [];
  const client = { importRequest: async (_, body) => bodies.push(Buffer.from(body).toString()) };
  await Array.fromAsync(importRequests(client, inPieces(bytes, pieceSize)));
  return bodies;
}

const refusal = (error) => (error instanceof ImportError ? undefined : Promise.reject(error));
const bodies = fc.array(anyText, { maxLength: 3 });
const writer = fc.constantFrom(jsonLines, har);

export const imports = {
  valid: fc.tuple(writer, bodies).map(([write, texts]) => write(texts)),
  tokens: [
    ..."{}[],:=09+- T",
    '"entries":[',
    '"log":',
    "null",
    '"params":[],',
    '"encoding":"base64",',
    '{"name":"A","value":"#"},',
  ],
  async read(text) {
    await importedBodies(Buffer.from(text), 65_536).catch(refusal);
    const entries = await Array.fromAsync(harEntries(inPieces(text, 65_536)), ([entry]) => entry).catch(refusal);
    // Of a repeated key, JSON.parse keeps the last, and an import takes all.
    if (entries && findDuplicateKeys(text).length === 0) assert.deepEqual(entries, JSON.parse(text).log.entries);
  },
  laws: {
    "gives each body, however the file is encoded and cut": fc.asyncProperty(
      writer,
      bodies,
      fc.constantFrom("utf8", "utf16le"),
      fc.constantFrom("", "\ufeff"),
      fc.integer({ min: 1, max: 200 }),
      async (write, texts, encoding, mark, size) => {
        assert.deepEqual(await importedBodies(Buffer.from(mark + write(texts), encoding), size), texts);
      },
    ),
  },
};
