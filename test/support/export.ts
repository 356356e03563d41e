import { createCipheriv } from "node:crypto";
import { Readable } from "node:stream";
import { exportRequests } from "../../core/export/export-requests.ts";
import { importRequests } from "../../core/export/import-requests.ts";

export const exported = async (...args) => (await Array.fromAsync(exportRequests(...args))).join("");

export function inParts(content, size = 64 * 1024) {
  const bytes = Buffer.from(content);
  const starts = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) => index * size);
  return Readable.from(starts.map((start) => bytes.subarray(start, start + size)));
}

export const imported = (client, content, size) => Array.fromAsync(importRequests(client, inParts(content, size)));

/** What a file would send to the server, and the message that stops it. */
export async function readAll(content, size) {
  const sent = [];
  const client = {
    importRequest: async (head, body) => sent.push({ ...head, body: Buffer.from(body).toString("latin1") }),
  };
  const file = content instanceof Readable ? content : inParts(content, size);
  try {
    return { sent, outcomes: await Array.fromAsync(importRequests(client, file)) };
  } catch (error) {
    return { sent, fault: `${error.name}: ${error.message}` };
  }
}

export const noise = (size) =>
  createCipheriv("aes-128-ctr", Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(size));
