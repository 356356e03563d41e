import { TransformError } from "./transform-error.ts";

const MAX_TREE_DEPTH = 500;

/** A node of JSONata's syntax tree. Each type has only some of these fields. */
export interface Node {
  type: string;
  value: unknown;
  position: number;
  lhs: Node;
  rhs: Node;
  expression: Node;
  expressions: Node[];
  procedure: Node;
  arguments: Node[];
  condition: Node;
  body: Node;
  steps: Node[];
  parts: (string | { expression: Node })[];
  terms: { expression: Node }[];
  expr: Node;
  update: Node;
  delete?: Node;
  group?: { lhs: [key: Node, value: Node][] };
  predicate?: Node[];
  stages?: Node[];
  tuple?: boolean;
  signature?: { definition: string; validate(args: unknown[], context: unknown): unknown[] };
}

/** Every node, with the number of scopes around it. Those inside a node come before it. */
export function nodesOf(root: Node): [node: Node, scopes: number][] {
  const found: [Node, number][] = [];
  function visit(part: unknown, depth: number, scopes: number): void {
    if (typeof part !== "object" || part === null) return;
    if (depth > MAX_TREE_DEPTH) throw new TransformError("The transform is nested too deeply.");
    const { type } = part as Partial<Node>;
    // Besides blocks and functions, a path or a filter that binds variables opens a scope.
    const inner = scopes + Number(["block", "lambda", "path", "filter"].includes(String(type)));
    for (const [key, child] of Object.entries(part)) if (key !== "value") visit(child, depth + 1, inner);
    if (type) found.push([part as Node, scopes]);
  }
  visit(root, 0, 0);
  return found;
}
