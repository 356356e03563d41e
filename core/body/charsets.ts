/** Null for bytes not valid in the charset. A byte-order mark is kept; with `partial`, a cut last character is not. */
export type Decode = (bytes: Uint8Array, partial?: boolean) => string | null;

/** Names that senders use and the Encoding Standard does not list. */
const ALIASES = new Map([
  ["latin-1", "latin1"],
  ["utf16", "utf-16"],
  ["utf_8", "utf-8"],
  ["cp932", "shift_jis"],
  ["cp936", "gbk"],
  ["cp949", "euc-kr"],
  ["utf-32", "utf-32be"],
]);

function labelOf(charset: string): string {
  const name = charset.toLowerCase().replaceAll("'", "");
  return ALIASES.get(name) ?? name;
}

/** Writes U+FFFD for invalid bytes. Over many short texts that is far cheaper than an exception for each. */
export function lenientDecoder(charset: string): InstanceType<typeof TextDecoder> | undefined {
  try {
    return new TextDecoder(labelOf(charset), { fatal: false, ignoreBOM: true });
  } catch {
    return undefined;
  }
}

/** Undefined for a charset that the runtime does not know. */
export function decoderFor(charset: string): Decode | undefined {
  const label = labelOf(charset);
  if (label === "utf-32le" || label === "utf-32be") {
    return (bytes, partial) => decodeUtf32(bytes, label === "utf-32le", partial);
  }
  if (!lenientDecoder(label)) return undefined;
  return (bytes, partial) => {
    try {
      return new TextDecoder(label, { fatal: true, ignoreBOM: true }).decode(bytes, { stream: partial === true });
    } catch {
      return null;
    }
  };
}

export const decodeUtf8 = decoderFor("utf-8") as Decode;

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean, partial?: boolean): string | null {
  if (bytes.length % 4 !== 0 && !partial) return null;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const point = view.getUint32(at, littleEndian);
    if (point > 0x10ffff) return null;
    text += String.fromCodePoint(point);
  }
  return text;
}
