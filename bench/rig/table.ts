type Cell = string | number;

function textOf(cell: Cell): string {
  return cell.toLocaleString("en", { maximumFractionDigits: Number(cell) < 10 ? 2 : Number(cell) < 1000 ? 1 : 0 });
}

export function printRow(name: string, ...cells: Cell[]): void {
  console.log(name.padEnd(56) + cells.map((cell) => textOf(cell).padStart(12)).join(""));
}

/** Prints a row whose last cell is held to a target. A miss makes the run exit 1. */
export function printJudged(name: string, cells: [...Cell[], number], bound: "≤" | "≥", target: number): void {
  const figure = cells.at(-1) as number;
  const holds = bound === "≤" ? figure <= target : figure >= target;
  printRow(name, ...cells, `${bound} ${textOf(target)}`, ...(holds ? [] : ["MISSED"]));
  if (!holds) process.exitCode = 1;
}
