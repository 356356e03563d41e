const CLOSE_OPCODE = 8;

/** How many bytes follow a frame's second to give its length, by the short length that stands in for it. */
const LENGTH_BYTES: Record<number, number> = { 126: 2, 127: 8 };

/** Null until `head` is a whole frame header (RFC 6455, section 5.2). */
function payloadBytes(head: number[]): number | null {
  const [, second = 0, ...rest] = head;
  const short = second & 0x7f;
  const lengthBytes = LENGTH_BYTES[short] ?? 0;
  const maskBytes = second & 0x80 ? 4 : 0;
  if (head.length < 2 + lengthBytes + maskBytes) return null;
  return lengthBytes === 0 ? short : rest.slice(0, lengthBytes).reduce((length, byte) => length * 256 + byte);
}

/** Takes one direction of a WebSocket in parts of any size, and says whether a whole Close frame has passed. */
export function watchForClose(): (part: Uint8Array) => boolean {
  let head: number[] = [];
  let bytesLeft = 0;
  let isClose = false;
  return (part) => {
    for (let at = 0; at < part.length; ) {
      if (bytesLeft > 0) {
        const skipped = Math.min(bytesLeft, part.length - at);
        at += skipped;
        bytesLeft -= skipped;
        continue;
      }
      if (isClose) break;
      head.push(part[at++] as number);
      const length = payloadBytes(head);
      if (length === null) continue;
      isClose = ((head[0] as number) & 0x0f) === CLOSE_OPCODE;
      bytesLeft = length;
      head = [];
    }
    return isClose && bytesLeft === 0;
  };
}
