/** IANA's special-purpose IPv4 ranges, with multicast and the reserved block. */
const SPECIAL_V4 = `0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24
  192.0.2.0/24 192.88.99.0/24 192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 224.0.0.0/3`.split(/\s+/);

/** Within the global range 2000::/3: Teredo and other protocols, documentation, and 6to4, which wraps IPv4. */
const SPECIAL_V6 = ["2001::/23", "2001:db8::/32", "2002::/16", "3fff::/20"];

export const SPECIAL_RANGES = [...SPECIAL_V4, ...SPECIAL_V6];

const PRIVATE_NAME = /^[^.]*$|\.(?:localhost|localdomain|local|internal|intranet|lan|home|corp|arpa|onion)$/;

/** An IPv4 address, or the start of an IPv6 one, which is all that these ranges look at. */
function first32Bits(address: string): number {
  if (address.includes(".")) return address.split(".").reduce((bits, part) => bits * 256 + Number(part), 0);
  const [high, low] = address.split(":").map((group) => Number.parseInt(`0${group}`, 16)) as [number, number];
  return high * 0x10000 + low;
}

function isIn(ranges: string[], address: string): boolean {
  return ranges.some((range) => {
    const [start, length] = range.split("/") as [string, string];
    return (first32Bits(start) ^ first32Bits(address)) >>> (32 - Number(length)) === 0;
  });
}

/**
 * Whether a host can be public, going by its spelling. `URL` has already turned octal, hex and shortened addresses into
 * the usual form. What a name resolves to is for the network to refuse.
 */
export function isPublicTarget({ hostname }: URL): boolean {
  if (hostname.startsWith("[")) {
    const address = hostname.slice(1, -1);
    return isIn(["2000::/3"], address) && !isIn(SPECIAL_V6, address);
  }
  const host = hostname.split(".").filter(Boolean).join(".");
  if (/^\d+(?:\.\d+){3}$/.test(hostname)) return !isIn(SPECIAL_V4, hostname);
  // A name that ends in a number is an address that `URL` did not take for one, and a resolver might.
  return !PRIVATE_NAME.test(host) && !/\.(?:\d+|0x[\da-f]*)$/.test(host);
}
