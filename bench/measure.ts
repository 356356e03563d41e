/** In milliseconds, with the collector's threads. Unlike the clock, it stands still while another process has the core. */
function cpuTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * The median CPU time of each task, in milliseconds. They take turns, and each round starts with the next one, so that a
 * busy machine or another's garbage weighs on all alike.
 */
export async function medians(tasks: (() => unknown)[], rounds: number, warmUps: number): Promise<number[]> {
  const times = tasks.map((): number[] => []);
  for (let round = 0; round < warmUps + rounds; round++) {
    for (const turn of tasks.keys()) {
      const at = (round + turn) % tasks.length;
      const start = cpuTime();
      await tasks[at]?.();
      if (round >= warmUps) times[at]?.push(cpuTime() - start);
    }
  }
  return times.map((samples) => samples.sort((a, b) => a - b)[rounds >> 1] as number);
}

export function printRow(...cells: (string | number)[]): void {
  const text = (cell: string | number) => (typeof cell === "number" ? cell.toFixed(1) : cell);
  console.log(cells.map((cell, at) => (at === 0 ? text(cell).padEnd(48) : text(cell).padStart(12))).join(""));
}
