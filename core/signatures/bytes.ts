import { fromBase64, toBase64 } from "../body/base64.ts";
import { toHex } from "../body/hex.ts";
import type { Encoding } from "./scheme.ts";

export const utf8 = (text: string): Uint8Array<ArrayBuffer> =>
  new TextEncoder().encode(text) as Uint8Array<ArrayBuffer>;
export const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

export function encode(bytes: Uint8Array, encoding: Encoding): string {
  return encoding === "base64" ? toBase64(bytes) : toHex(bytes);
}

/** Throws if the text is not in that encoding. */
export function decode(text: string, encoding: Encoding): Uint8Array<ArrayBuffer> {
  const form = encoding === "hex" ? /^(?:[\da-f]{2})+$/i : /^[A-Za-z\d+/]+={0,2}$/;
  if (!form.test(text)) throw new Error(`It is not ${encoding}.`);
  return encoding === "base64"
    ? fromBase64(text)
    : Uint8Array.from(text.match(/../g) as string[], (pair) => Number.parseInt(pair, 16));
}

export function concat(pieces: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/** Takes the same time wherever the two differ. The length of a signature is no secret. */
export function sameText(expected: string, given: string): boolean {
  let difference = expected.length ^ given.length;
  for (let at = 0; at < expected.length; at++) difference |= expected.charCodeAt(at) ^ given.charCodeAt(at);
  return difference === 0;
}
