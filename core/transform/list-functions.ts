import type { BuiltIn, Call, Callback } from "./built-in.ts";
import { COST } from "./meter.ts";
import { order } from "./operators.ts";
import { copy, fingerprintOf, skim, truthOf, unwrapped, weigh } from "./values.ts";

/** For the functions that keep what a callback finds true. */
function choosing({ meter, original }: Call, subject: unknown, test?: Callback): unknown {
  if (!test) return original();
  const isChosen = async (...args: unknown[]) => truthOf(meter, await test(...args));
  return original(subject, Object.assign(isChosen, { arity: test.arity }));
}

export const LIST_FUNCTIONS: Record<string, BuiltIn> = {
  boolean: ({ meter }, value: unknown) => truthOf(meter, value),
  not: ({ meter }, value: unknown) => !truthOf(meter, value),
  filter: choosing,
  single: choosing,
  sift: choosing,
  sort({ meter, name, original }, list: unknown[], isAfter?: Callback) {
    meter.spend(list.length * Math.log2(list.length + 1) * COST.item);
    return original(list, isAfter ?? ((left: unknown, right: unknown) => order(meter, left, right, name) > 0));
  },
  /** JSONata's own compares every item with every other. */
  distinct({ meter }, list: unknown[] & { sequence?: true }) {
    if (!Array.isArray(list)) return list;
    const seen = new Set<string>();
    const firsts = list.filter((item) => seen.size < seen.add(fingerprintOf(meter, item)).size);
    return Object.assign(firsts, { sequence: list.sequence });
  },
  /** The transform operator calls it too. JSONata's own goes by way of rounded text. */
  clone({ meter }, value: unknown) {
    meter.spend(weigh(meter, value) * COST.character);
    return copy(unwrapped(value));
  },
  spread({ meter, original }, value: unknown) {
    const count = skim(meter, value, true);
    meter.spend(count + count * skim(meter, value) * COST.append);
    return original();
  },
  zip({ meter, original }, ...lists: unknown[]) {
    meter.spend(skim(meter, lists[0]));
    return original();
  },
  lookup({ meter, original }, subject: unknown) {
    skim(meter, subject);
    return original();
  },
};
