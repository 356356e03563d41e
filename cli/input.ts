import { createReadStream } from "node:fs";
import { explain, Failure, systemReason } from "./failure.ts";

/** The bytes of a file, or for `-`, of standard input. */
export async function readInput(path: string, maxMib: number): Promise<Uint8Array<ArrayBuffer>> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of path === "-" ? process.stdin : createReadStream(path)) {
    size += piece.length;
    if (size > maxMib * 2 ** 20) throw new Failure(`It is larger than ${maxMib} MiB.`);
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

/** Puts the name of an input before any trouble in reading it. */
export async function naming<T>(input: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw new Failure(`${input === "-" ? "Standard input" : input}: ${reasonFor(error)}`);
  }
}

/** Throws what is no fault of the user's. */
function reasonFor(error: unknown): string {
  const explained = explain(error);
  if (explained) return explained;
  const problem = systemReason(error);
  if (problem) return `It cannot be read: ${problem}.`;
  throw error;
}
