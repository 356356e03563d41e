/** Whom to count a request against: an IPv4 address, or the /64 that one IPv6 subscriber has to choose from. */
export function networkOf({ headers }: Request): string {
  const address = headers.get("cf-connecting-ip") ?? "";
  // A URL spells each address one way: in lower case, with no leading zeros, and with no dotted part.
  const spelt = URL.parse(`http://[${address.replace(/%.*/, "")}]`)?.hostname.slice(1, -1);
  if (spelt === undefined) return address;
  const [head, tail = []] = spelt.split("::").map((half) => half.split(":").filter(Boolean)) as [string[], string[]?];
  const groups = [...head, ...Array(8 - head.length - tail.length).fill("0"), ...tail];
  if (!groups.join(":").startsWith("0:0:0:0:0:ffff:")) return `${groups.slice(0, 4).join(":")}::/64`;
  const mapped = groups.slice(6).map((group) => Number.parseInt(group, 16));
  return mapped.flatMap((pair) => [pair >> 8, pair & 0xff]).join(".");
}
