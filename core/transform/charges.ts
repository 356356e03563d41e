import { ExactNumber } from "../json/exact-number.ts";
import { isContainer } from "../json/value.ts";
import { COST, type Meter } from "./meter.ts";
import { tooLong } from "./number-functions.ts";
import { TransformError } from "./transform-error.ts";
import { type Node, nodesOf } from "./tree.ts";
import { guardKey, refuseFunction, skim, unwrapped, weigh } from "./values.ts";

type Charge = (value: unknown) => unknown;

/** What a node costs: by itself, for its input before it runs, and for its result before its parent works on that. */
export interface Charges {
  steps: number;
  input: Charge[];
  result: Charge[];
}

const lengthOf = (value: unknown) => (Array.isArray(value) ? value.length : 1);

/** JSONata does much inside one evaluation. This says what that is for each node, from its type and its place. */
export function chargesOf(root: Node, meter: Meter): Map<Node, Charges> {
  const nodes = nodesOf(root);
  const charges = new Map<Node, Charges>();
  const of = (node: Node) => charges.get(node) as Charges;
  // A path that binds variables makes an object with all of them for each item.
  const perTuple = 1 + nodes.filter(([node]) => node.tuple || node.type === "index").length;

  function chargePairs(pairs: [Node, Node][], width: number): void {
    for (const [key, value] of pairs) {
      of(key).steps += width * COST.item;
      of(key).result.push((name) => (typeof name === "string" ? guardKey(name) : weigh(meter, name)));
      // Beside leaking JSONata's insides, a function under the key `then` would be awaited for ever.
      of(value).result.push(refuseFunction);
    }
  }

  const byType: Record<string, (node: Node, own: Charges) => void> = {
    name: (_, own) => own.input.push((input) => skim(meter, input)),
    descendant: (_, own) => own.input.push((input) => weigh(meter, input)),
    wildcard: (_, own) =>
      own.input.push((input) => {
        const values = isContainer(input) ? Object.values(unwrapped(input) as object) : [];
        meter.spend(skim(meter, values) * values.filter(Array.isArray).length * COST.append);
      }),
    unary(node, own) {
      if (node.value === "[") {
        for (const [at, item] of node.expressions.entries()) {
          const copies = node.expressions.length - at;
          of(item).result.push(refuseFunction, (result) => meter.spend(lengthOf(result) * copies * COST.append));
        }
        return;
      }
      // The items that give the same key are gathered by copying their list anew for each.
      const pairs = node.lhs as unknown as [Node, Node][];
      own.input.push((input) => meter.spend(lengthOf(input) * skim(meter, input) * pairs.length * COST.append));
      chargePairs(pairs, 0);
    },
    path({ steps }) {
      const perItem = steps.some((step) => step.tuple) ? perTuple : COST.item;
      for (const step of steps) of(step).result.push((result) => meter.spend(lengthOf(result) * perItem));
    },
    filter({ expr }) {
      of(expr).steps += (perTuple - 1) * COST.item;
      of(expr).result.push((result) => skim(meter, result, true));
    },
    sort({ terms }) {
      for (const { expression } of terms) {
        of(expression).steps += (perTuple - 1) * COST.item;
        of(expression).result.push((result) => {
          if (result instanceof ExactNumber) throw new TransformError(`${tooLong("^( )", result).message} Use $sort.`);
        });
      }
    },
    transform(node) {
      for (const part of [node.update, node.delete]) if (part) of(part).result.push((result) => weigh(meter, result));
    },
    lambda(node) {
      of(node.body).steps += node.arguments.length * COST.item;
    },
  };

  for (const [node, scopes] of nodes) {
    const stages = [node.predicate, node.stages].flatMap((list) => list ?? []).length;
    const own: Charges = { steps: 1 + stages + scopes * COST.character, input: [], result: [] };
    charges.set(node, own);
    byType[node.type]?.(node, own);
    if (!node.group) continue;
    chargePairs(node.group.lhs, perTuple - 1);
    // What is grouped shows only an item at a time, so each is charged as if all before it were in its group.
    let gathered = 0;
    for (const [key] of node.group.lhs) {
      of(key).input.push((item) => {
        gathered += lengthOf(item);
        meter.spend(gathered * perTuple * COST.append);
      });
    }
  }
  return charges;
}
