import { toHex } from "../body/hex.ts";
import { MAX_ROWS, type Rows } from "./paged.ts";

interface HexRow {
  offset: string;
  hex: string;
  text: string;
}

/** Rows are made as they are asked for, and the same row is the same object each time. */
export function hexRows(bytes: Uint8Array, width: number): Rows<HexRow> {
  const made: HexRow[] = [];
  const length = Math.min(Math.ceil(bytes.length / width), MAX_ROWS);
  function make(index: number): HexRow {
    const row = bytes.subarray(index * width, (index + 1) * width);
    return {
      offset: (index * width).toString(16).padStart(8, "0"),
      hex: toHex(row, " ").padEnd(width * 3 - 1),
      text: Array.from(row, (byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : "·")).join(""),
    };
  }
  return {
    length,
    at(index) {
      if (index < length) made[index] ??= make(index);
      return made[index];
    },
  };
}
