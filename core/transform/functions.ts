import jsonata from "jsonata";
import type { BuiltIn } from "./built-in.ts";
import { LIST_FUNCTIONS } from "./list-functions.ts";
import { COST, limitList, limitText, type Meter } from "./meter.ts";
import { NUMBER_FUNCTIONS, NUMBER_SIGNATURES } from "./number-functions.ts";
import { TEXT_FUNCTIONS } from "./text-functions.ts";
import { skim } from "./values.ts";

/** A built-in function as JSONata holds it. */
interface Definition {
  implementation(this: unknown, ...args: unknown[]): unknown;
  signature: unknown;
}

const STAND_INS = new Map(Object.entries({ ...NUMBER_FUNCTIONS, ...TEXT_FUNCTIONS, ...LIST_FUNCTIONS }));

/** These take no longer for a large argument, or pay for it themselves. */
const UNMETERED = new Set(["count", "exists", "type", "lookup"]);

/** Where JSONata looks up its functions, with the signatures that are to replace theirs. */
async function builtIns(): Promise<[functions: jsonata.Environment, signatures: jsonata.Environment]> {
  const scopeOf = async (expression: jsonata.Expression) => (await expression.evaluate(null)).environment;
  const widened = jsonata("function() { 0 }");
  for (const [name, signature] of Object.entries(NUMBER_SIGNATURES)) widened.registerFunction(name, String, signature);
  return [await scopeOf(jsonata("function() { 0 }")), await scopeOf(widened)];
}

/** Most functions do work in proportion to what they take and give. */
function payFor(meter: Meter, value: unknown): void {
  if (typeof value === "string") {
    limitText(value.length);
    meter.spend(value.length * COST.character);
  } else if (Array.isArray(value)) limitList(value.length);
  skim(meter, value, true);
}

function metered(meter: Meter, name: string, { implementation }: Definition): Definition["implementation"] {
  const standIn: BuiltIn | undefined = STAND_INS.get(name);
  const pay = UNMETERED.has(name) ? () => {} : (value: unknown) => payFor(meter, value);
  return async function (this: unknown, ...args) {
    meter.spend(1);
    args.forEach(pay);
    const original = (...others: unknown[]) => implementation.apply(this, others.length > 0 ? others : args);
    const call = { meter, name: `$${name}`, original };
    // Given nothing, JSONata's own give nothing, and do no work.
    const result = await (standIn && args[0] !== undefined ? standIn(call, ...(args as never[])) : original());
    pay(result);
    return result;
  };
}

/** Binds each of these names that is a built-in function to one that counts its work and rounds no number. */
export async function bindFunctions(expression: jsonata.Expression, names: Set<string>, meter: Meter): Promise<void> {
  const [functions, signatures] = await builtIns();
  for (const name of names) {
    const definition: Definition | null | undefined = functions.lookup(name);
    if (!definition) continue;
    expression.assign(name, {
      ...definition,
      implementation: metered(meter, name, definition),
      arity: definition.implementation.length,
      signature: signatures.lookup(name).signature,
    });
  }
}
