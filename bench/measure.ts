const WARM_UP_ROUNDS = 3;

/**
 * The median time of each task, in milliseconds. They take turns, and each round starts with the next one, so that a
 * busy machine or another's garbage weighs on all alike.
 */
export async function medians(tasks: (() => unknown)[], rounds: number): Promise<number[]> {
  const times = tasks.map((): number[] => []);
  for (let round = 0; round < WARM_UP_ROUNDS + rounds; round++) {
    for (const turn of tasks.keys()) {
      const at = (round + turn) % tasks.length;
      const start = performance.now();
      await tasks[at]?.();
      if (round >= WARM_UP_ROUNDS) times[at]?.push(performance.now() - start);
    }
  }
  return times.map((samples) => samples.sort((a, b) => a - b)[rounds >> 1] as number);
}

export function printRow(...cells: (string | number)[]): void {
  const text = (cell: string | number) => (typeof cell === "number" ? cell.toFixed(1) : cell);
  console.log(cells.map((cell, at) => (at === 0 ? text(cell).padEnd(48) : text(cell).padStart(12))).join(""));
}
