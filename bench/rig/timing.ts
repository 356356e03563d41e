export function median(samples: number[]): number {
  return samples.toSorted((a, b) => a - b)[samples.length >> 1] as number;
}

/** In milliseconds, by the clock. */
export async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/**
 * The median time of each task, in milliseconds. They take turns, and each round starts with the next one, so that a
 * busy machine or another's garbage weighs on all alike.
 */
export async function medians<Tasks extends (() => unknown)[]>(
  tasks: [...Tasks],
  rounds: number,
  warmUps: number,
  measure = timed,
): Promise<{ [At in keyof Tasks]: number }> {
  const times = tasks.map((): number[] => []);
  for (let round = 0; round < warmUps + rounds; round++) {
    for (const turn of tasks.keys()) {
      const at = (round + turn) % tasks.length;
      const time = await measure(tasks[at] as () => unknown);
      if (round >= warmUps) times[at]?.push(time);
    }
  }
  return times.map(median) as { [At in keyof Tasks]: number };
}

/** With the collector's threads. Unlike the clock, it stands still while another process has the core. */
export async function cpuTimed(work: () => unknown): Promise<number> {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}
