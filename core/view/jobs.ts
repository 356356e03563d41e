import { compareBodies } from "./comparison.ts";
import { writeDiff } from "./diff-text.ts";
import { presentBody } from "./presentation.ts";

/** The work that can take long enough to need another thread. Arguments and results survive cloning. */
export const JOBS = { compareBodies, presentBody, writeDiff };

export type JobName = keyof typeof JOBS;

export interface Job {
  name: JobName;
  input: unknown[];
}

export type JobOutcome = { result: unknown } | { error: string };

export async function doJob({ name, input }: Job): Promise<JobOutcome> {
  try {
    return { result: await (JOBS[name] as (...input: unknown[]) => unknown)(...input) };
  } catch (error) {
    return { error: String(error) };
  }
}
