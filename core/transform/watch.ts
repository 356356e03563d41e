import type jsonata from "jsonata";
import { type Charges, chargesOf } from "./charges.ts";
import { COST, limitList, limitText, type Meter } from "./meter.ts";
import type { Node } from "./tree.ts";
import { refuseFunction } from "./values.ts";

/** For the nodes of JSONata's own tree, by which it chains functions. */
const PLAIN: Charges = { steps: 1, input: [], result: [] };

/** To group an empty list, JSONata pushes a blank onto it, and the list may be the body's. This takes it out again. */
function keepEmpty(list: unknown[], padded: unknown[][]): void {
  const push = (blank: unknown) => {
    padded.push(list);
    return Array.prototype.push.call(list, blank);
  };
  Object.defineProperty(list, "push", { value: push, configurable: true });
}

/** Has JSONata report each evaluation's start and end, and pays for it there. */
export function watch(expression: jsonata.Expression, meter: Meter): void {
  const charges = chargesOf(expression.ast() as unknown as Node, meter);
  const padded: unknown[][] = [];
  const unpad = () => {
    while (padded.length > 0) padded.pop()?.pop();
  };
  // Each passing wraps a function in another, and JSONata checks a signature at every layer of a call.
  const signature = {
    validate(args: unknown[]) {
      meter.spend(1 + args.length * COST.item);
      return args;
    },
  };

  function payForList(node: Node, list: unknown[]): void {
    limitList(list.length);
    if (list.length === 0 && !("sequence" in list)) keepEmpty(list, padded);
    // A variable's list was paid for when it was made. Whatever works through it pays again.
    if (node.type === "variable" && !node.predicate) return;
    meter.spend(list.length * COST.item);
    for (const item of list) refuseFunction(item);
  }

  function enter(node: Node, input: unknown): void {
    unpad();
    const { steps, input: onInput } = charges.get(node) ?? PLAIN;
    meter.spend(steps);
    for (const charge of onInput) charge(input);
  }

  function exit(node: Node, _input: unknown, _scope: unknown, result: unknown): void {
    unpad();
    if (typeof result === "string") {
      limitText(result.length);
      meter.spend(result.length * COST.comparison);
    } else if (Array.isArray(result)) payForList(node, result);
    else if (typeof result === "function" && node.type !== "value") Object.assign(result, { signature });
    for (const charge of (charges.get(node) ?? PLAIN).result) charge(result);
  }

  expression.assign(Symbol.for("jsonata.__evaluate_entry") as unknown as string, enter);
  expression.assign(Symbol.for("jsonata.__evaluate_exit") as unknown as string, exit);
}
