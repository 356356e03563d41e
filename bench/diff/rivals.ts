import { createRequire } from "node:module";
import fastJsonPatch from "fast-json-patch";
import { create } from "jsondiffpatch";
import microdiff from "microdiff";
import { diff, parseJson } from "../../core/index.ts";
import { printJudged, printRow } from "../rig/table.ts";
import { cpuTimed, medians } from "../rig/timing.ts";
import { product, range } from "./documents.ts";

type Texts = [before: string, after: string];

const ROUNDS = 41;
const WARM_UPS = 10;
const plain = create();
const keyed = create({ objectHash: (item) => String((item as { id: number }).id) });

function githubPairs(): Texts[] {
  const events: { examples: object[] }[] = createRequire(import.meta.url)("@octokit/webhooks-examples");
  const texts = events.flatMap(({ examples }) => examples.map((example) => JSON.stringify(example)));
  return texts.slice(1).map((text, at) => [texts[at] as string, text]);
}

const products = range(10_000, product);
const versus = (after: object[]): Texts[] => [[JSON.stringify(products), JSON.stringify(after)]];
const repriced = products.map((item, at) => (at % 100 === 0 ? { ...item, price: item.price + 1 } : item));

/** `target` is the most that hookdiff may take, as a multiple of jsondiffpatch's time. */
const RACES = [
  { name: "consecutive GitHub payloads", pairs: githubPairs(), rival: plain, target: 1 },
  {
    name: "10,000 objects, one inserted",
    pairs: versus(products.toSpliced(0, 0, product(-1))),
    rival: keyed,
    target: 1.5,
  },
  { name: "10,000 objects, 100 edited", pairs: versus(repriced), rival: keyed, target: 1.5 },
  {
    name: "10,000 objects, one inserted and 100 edited",
    pairs: versus(repriced.toSpliced(5000, 0, product(-1))),
    rival: keyed,
    target: 1.5,
  },
  {
    name: "10,000 objects, all edited",
    pairs: versus(products.map((item) => ({ ...item, price: item.price + 1 }))),
    rival: keyed,
    target: 1.5,
  },
];

export async function raceRivals(): Promise<void> {
  printRow("Text in to entries out, ms", "hookdiff", "jsondiffp.", "microdiff", "f-j-patch", "ratio", "target");
  for (const { name, pairs, rival, target } of RACES) {
    const contestants: ((a: string, b: string) => unknown)[] = [
      (a, b) => diff(parseJson(a), parseJson(b)),
      (a, b) => rival.diff(JSON.parse(a), JSON.parse(b)),
      (a, b) => microdiff(JSON.parse(a), JSON.parse(b)),
      (a, b) => fastJsonPatch.compare(JSON.parse(a), JSON.parse(b)),
    ];
    const tasks = contestants.map((contestant) => () => {
      for (const [a, b] of pairs) contestant(a, b);
    });
    const times = await medians(tasks, ROUNDS, WARM_UPS, cpuTimed);
    const ratio = (times[0] as number) / (times[1] as number);
    printJudged(pairs.length > 1 ? `${pairs.length} pairs of ${name}` : name, [...times, ratio], "≤", target);
  }
}
