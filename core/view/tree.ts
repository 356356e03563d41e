import { childrenOf, isContainer, type JsonValue } from "../json/value.ts";
import { appendStep, type Step } from "../path/format-path.ts";
import { MAX_ROWS } from "./paged.ts";

/** A value in the foldable tree. `children` is filled in when it is first opened. */
export interface TreeNode {
  value: JsonValue;
  step?: Step;
  parent?: TreeNode;
  depth: number;
  open: boolean;
  children?: TreeNode[];
}

const ROWS_OPEN_AT_FIRST = 2000;

/** Opens level after level, for as long as the rows stay few. */
export function plantTree(value: JsonValue, maxOpenRows = ROWS_OPEN_AT_FIRST): TreeNode {
  const root: TreeNode = { value, depth: 0, open: true };
  let rows = 1;
  for (let level = [root]; level.length > 0; level = level.flatMap(branchesOf)) {
    rows += level.reduce((sum, node) => sum + sizeOf(node.value), 0);
    if (rows > maxOpenRows) break;
    for (const node of level) node.open = true;
  }
  return root;
}

export function sizeOf(value: JsonValue): number {
  if (!isContainer(value)) return 0;
  return Array.isArray(value) ? value.length : Object.keys(value).length;
}

function branchesOf(node: TreeNode): TreeNode[] {
  node.children ??= (isContainer(node.value) ? childrenOf(node.value) : []).map(([step, value]) => ({
    value,
    step,
    parent: node,
    depth: node.depth + 1,
    open: false,
  }));
  return node.children;
}

export function visibleNodes(root: TreeNode, maxRows = MAX_ROWS): TreeNode[] {
  const rows: TreeNode[] = [];
  function visit(node: TreeNode): void {
    if (rows.length === maxRows) return;
    rows.push(node);
    if (node.open) branchesOf(node).forEach(visit);
  }
  visit(root);
  return rows;
}

export function pathOf({ parent, step }: TreeNode): string {
  return parent ? appendStep(pathOf(parent), step as Step) : "";
}
