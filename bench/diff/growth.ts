import { diffBodies } from "../../core/diff/bodies.ts";
import { reportOf } from "../../core/diff/entries.ts";
import { printJudged, printRow } from "../rig/table.ts";
import { cpuTimed, medians } from "../rig/timing.ts";
import { createRandom, product, range, shuffled } from "./documents.ts";

const [SMALL, LARGE] = [5_000, 40_000];
const COPIES = LARGE / SMALL;
const ROUNDS = 5;
/** Time as a power of size. Over these sizes n log n gives 1.1 and a quadratic 2; the rest is room for cache misses. */
const MAX_EXPONENT = 1.4;

const reading = (n: number) => ({ x: n % 101, y: n % 103, z: n % 107, unit: "mm" });
const nest = (depth: number, inner: unknown, wrap: (inner: unknown) => unknown) =>
  range(depth, () => 0).reduce(wrap, inner);

function drawn<T>(count: number, seed: number, make: (random: (limit: number) => number) => T): T[] {
  const random = createRandom(seed);
  return range(count, () => make(random));
}

type Shape = (n: number) => [before: unknown, after: unknown];
const reordered =
  (make: (at: number) => unknown): Shape =>
  (n) => [range(n, make), shuffled(range(n, make))];
const twice =
  (make: (n: number, side: number) => unknown): Shape =>
  (n) => [make(n, 1), make(n, 2)];
const asText =
  (shape: Shape): Shape =>
  (n) =>
    shape(n).map((lines) => (lines as string[]).join("\n")) as [string, string];

/** A string is sent as text, and anything else as JSON. */
const SHAPES: Record<string, Shape> = {
  "objects with ids, shuffled": reordered(product),
  "objects with ids, all different": twice((n, side) => range(n, (at) => product(side * n + at))),
  "objects without ids, shuffled": reordered(reading),
  "objects without ids, shuffled and edited": (n) => [
    range(n, reading),
    shuffled(range(n, (at) => ({ ...reading(at), unit: "cm" }))),
  ],
  "objects without ids, all different": twice((n, side) => drawn(n, side, (random) => reading(random(2 ** 30)))),
  "numbers, shuffled": reordered((at) => at),
  "strings, all different": twice((n, side) => range(n, (at) => `${side}-${at}`)),
  "64-bit ids, shuffled": (n) =>
    reordered((at) => 2n ** 62n + BigInt(at))(n).map((ids) => `[${ids}]`) as [string, string],
  "four distinct values, at random": twice((n, side) => drawn(n, side, (random) => random(4))),
  "runs of repeats between unique values": twice((n, side) =>
    drawn(n, side, (random) => random(4)).map((value, at) => (at % 1000 === 0 ? `mark ${at}` : value)),
  ),
  "many small arrays, at random": twice((n, side) => drawn(n, side, (random) => range(3, () => random(50)))),
  "objects with ids, each with a changed array": twice((n, side) =>
    range(n, (id) => ({ id, tags: ["new", `tag ${side}`, "sale"] })),
  ),
  "one wide object, all keys different": twice((n, side) =>
    Object.fromEntries(range(n, (at) => [`key ${side} ${at}`, at])),
  ),
  "wide objects as items": twice((n, side) =>
    range(4, (item) => Object.fromEntries(range(n / 4, (at) => [`key${at}`, `${item} ${at % 3 ? at : side}`]))),
  ),
  "nesting that deepens with size, to 400 levels": twice((n, side) =>
    nest(n / 200, side, (inner) => [{ side, inner }, ...range(200, (at) => at + side)]),
  ),
  "lines of text, shuffled": asText(reordered((at) => `line ${at}`)),
  "lines of text, from 50 at random": asText(twice((n, side) => drawn(n, side, (random) => `line ${random(50)}`))),
};

function taskFor(sides: unknown[]): () => Promise<unknown> {
  const [a, b] = sides.map((side) => new TextEncoder().encode(typeof side === "string" ? side : JSON.stringify(side)));
  const content = (bytes: unknown) => ({ bytes: bytes as Uint8Array<ArrayBuffer>, contentType: undefined });
  return async () => {
    const { delta, ignored } = await diffBodies(content(a), content(b));
    return reportOf(delta, ignored);
  };
}

export async function measureGrowth(): Promise<void> {
  printRow("Bytes in to entries out, ms", SMALL, LARGE, "exponent", "target");
  for (const [name, shape] of Object.entries(SHAPES)) {
    // One small run alone would fit in the young heap, and so escape the collector that the large one pays for.
    const one = taskFor(shape(SMALL));
    const several = () => Promise.all(range(COPIES, one));
    const [smalls, large] = await medians([several, taskFor(shape(LARGE))], ROUNDS, 1, cpuTimed);
    const small = smalls / COPIES;
    const exponent = Math.log(large / small) / Math.log(LARGE / SMALL);
    printJudged(name, [small, large, exponent], "≤", MAX_EXPONENT);
  }
}
