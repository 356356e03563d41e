/** For comparing without regard to case. A dotted capital I and a final sigma would otherwise not match themselves. */
export function fold(text: string): string {
  return text.replaceAll("İ", "i").toLowerCase().replaceAll("ς", "σ");
}

/** `includes` can take the product of the two lengths, which matters only for a long needle. */
const LONG_NEEDLE = 200;

export function contains(text: string, needle: string): boolean {
  if (!text.includes(needle.slice(0, LONG_NEEDLE))) return false;
  if (needle.length <= LONG_NEEDLE) return true;
  // Knuth, Morris and Pratt.
  const borders = [0];
  function extend(matched: number, code: number): number {
    let length = matched;
    while (length > 0 && needle.charCodeAt(length) !== code) length = borders[length - 1] as number;
    return needle.charCodeAt(length) === code ? length + 1 : 0;
  }
  for (let at = 1; at < needle.length; at++) borders.push(extend(borders[at - 1] as number, needle.charCodeAt(at)));
  let matched = 0;
  for (let at = 0; at < text.length && matched < needle.length; at++) matched = extend(matched, text.charCodeAt(at));
  return matched === needle.length;
}
