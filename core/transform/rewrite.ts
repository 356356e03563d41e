import { readNumber } from "../json/exact-number.ts";
import type { Callback } from "./built-in.ts";
import { COST, type Meter } from "./meter.ts";
import { OPERATORS } from "./operators.ts";
import { type Pattern, patternCompiler } from "./regex.ts";
import { TransformError } from "./transform-error.ts";
import { type Node, nodesOf } from "./tree.ts";
import { sealed, textOf, truthOf } from "./values.ts";

const NUMBER = /(?<![\w$])\d+(?:\.\d+)?(?:[eE][-+]?\d+)?/g;
const HOLE = Symbol("hole");

/** JSONata matches arguments to a signature with a backtracking pattern made from its text. */
const PLAIN_SIGNATURE = /^[a-z<>():?+-]{1,50}$/;
const MAX_OPTIONAL_PARAMETERS = 5;

const literal = (value: unknown) => ({ type: "value", value }) as Node;

/** A call that names no variable, so an expression cannot redirect it. */
function callOf(implementation: (...args: never[]) => unknown, args: Node[]): Node {
  return { type: "function", procedure: literal(implementation), arguments: args } as Node;
}

/** JSONata's own reads the parameters' names from a function's source, and checks no argument. */
function partially(whole: unknown, ...given: unknown[]): unknown {
  if (typeof whole !== "function") throw new TransformError("Only a function can be applied in part.");
  const rest = (...args: unknown[]) => (whole as Callback)(...given.map((arg) => (arg === HOLE ? args.shift() : arg)));
  return Object.assign(rest, { arity: given.filter((arg) => arg === HOLE).length });
}

function guardSignature(meter: Meter, signature: NonNullable<Node["signature"]>): void {
  const { definition, validate } = signature;
  const count = (pattern: RegExp) => definition.split(pattern).length - 1;
  if (!PLAIN_SIGNATURE.test(definition) || count(/[?-]/) > MAX_OPTIONAL_PARAMETERS || count(/\+/) > 1) {
    throw new TransformError(
      `A signature has at most 50 letters and signs, one +, and ${MAX_OPTIONAL_PARAMETERS} of ? and -.`,
    );
  }
  signature.validate = (args, context) => {
    for (const arg of args) meter.spend(1 + (Array.isArray(arg) ? arg.length * COST.item : 0));
    return validate(args, context);
  };
}

/** Changes the tree wherever JSONata would round a number or do work that cannot be counted. Gives the variables used. */
export function rewrite(root: Node, source: string, meter: Meter): Set<string> {
  const names = new Set(["clone"]);
  const compilePattern = patternCompiler();
  const digitsEndingAt = new Map(
    [...source.matchAll(NUMBER)].map((match) => [match.index + match[0].length, match[0]]),
  );
  const truth = (node: Node) => callOf((value) => truthOf(meter, value), [node]);
  const text = (node: Node) => callOf((value) => textOf(meter, value), [node]);
  const operate = (node: Node, operands: Node[]) => {
    const operator = OPERATORS[node.value as keyof typeof OPERATORS];
    Object.assign(node, { lhs: null, rhs: null, expression: null });
    return callOf((left, right) => operator(meter, left, right), operands);
  };

  const changes: Record<string, (node: Node) => Partial<Node> | undefined> = {
    number({ value, position }) {
      const digits = digitsEndingAt.get(position);
      if (Number(digits) !== Math.abs(value as number)) throw new TransformError("Put a space before each number.");
      const isNegative = (value as number) < 0 || Object.is(value, -0);
      return { value: sealed(readNumber(`${isNegative ? "-" : ""}${digits}`, false)) };
    },
    regex: ({ value }) => ({
      value: Object.assign(compilePattern(value as Pattern), { source: (value as Pattern).source }),
    }),
    binary(node) {
      if (node.value === "and" || node.value === "or") return { lhs: truth(node.lhs), rhs: truth(node.rhs) };
      return operate(node, [node.lhs, node.rhs]);
    },
    unary: (node) => (node.value === "-" ? operate(node, [literal(0), node.expression]) : undefined),
    condition: ({ condition }) => ({ condition: truth(condition) }),
    template: ({ parts }) => ({
      parts: parts.map((part) => (typeof part === "string" ? part : { ...part, expression: text(part.expression) })),
    }),
    partial(node) {
      const args = node.arguments.map((arg) => (arg.type === "operator" ? literal(HOLE) : arg));
      return callOf(partially, [node.procedure, ...args]);
    },
    lambda: ({ signature }) => void (signature && guardSignature(meter, signature)),
    bind({ lhs }) {
      if (lhs.value === "clone") throw new TransformError("$clone cannot be given another meaning.");
      return undefined;
    },
    variable({ value }) {
      if (value === "eval") throw new TransformError("$eval is not available in a transform.");
      return void names.add(value as string);
    },
  };

  const nodes = nodesOf(root).map(([node]) => node);
  // A call on the right of ~> gets the left as its first argument, which what only becomes a call here must not.
  for (const node of nodes.filter(({ type, rhs }) => type === "apply" && rhs.type !== "function")) {
    node.rhs = { type: "block", expressions: [node.rhs] } as Node;
  }
  for (const node of nodes) Object.assign(node, changes[node.type]?.(node));
  return names;
}
