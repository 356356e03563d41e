import { availableParallelism } from "node:os";

/** Vitest's default would be one on two cores. Projects run side by side only if they all have the same. */
export const maxWorkers = Math.max(2, availableParallelism() - 1);
