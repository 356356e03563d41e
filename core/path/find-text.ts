/** `indexOf` can take the product of the two lengths, which matters only for a long needle. */
const LONG_NEEDLE = 200;

/** `text.indexOf(needle, from)`, in time that grows with the sum of their lengths. */
export function findText(text: string, needle: string, from = 0): number {
  const first = text.indexOf(needle.slice(0, LONG_NEEDLE), from);
  if (first < 0 || needle.length <= LONG_NEEDLE) return first;
  // Knuth, Morris and Pratt.
  const borders = [0];
  function extend(matched: number, code: number): number {
    let length = matched;
    while (length > 0 && needle.charCodeAt(length) !== code) length = borders[length - 1] as number;
    return needle.charCodeAt(length) === code ? length + 1 : 0;
  }
  for (let at = 1; at < needle.length; at++) borders.push(extend(borders[at - 1] as number, needle.charCodeAt(at)));
  let [at, matched] = [first, 0];
  while (at < text.length && matched < needle.length) matched = extend(matched, text.charCodeAt(at++));
  return matched === needle.length ? at - matched : -1;
}
