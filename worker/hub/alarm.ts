import { logFailure } from "../log.ts";
import { Turns } from "./turns.ts";

/** Between two turns of a long job, so that other calls get through. */
export const PAUSE_BETWEEN_TURNS_MS = 50;
const PAUSE_AFTER_FAILURE_MS = 60_000;

/** An alarm that is this late is set again. */
const LOST_AFTER_MS = 60_000;

/** Two jobs that both read the alarm before either set it could leave the later time. */
const turnsOf = new WeakMap<DurableObjectStorage, Turns>();

/** An object has one alarm, so each job may bring it forward but never put it off. */
export function wakeBy(storage: DurableObjectStorage, time: number): Promise<void> {
  const turns = turnsOf.get(storage) ?? new Turns();
  turnsOf.set(storage, turns);
  return turns.take(async () => {
    const planned = await storage.getAlarm();
    // The runtime takes a past time for the present, which would put off an alarm that is about to run.
    const now = Date.now();
    const isLost = planned === null || planned < now - LOST_AFTER_MS;
    if (isLost || Math.max(time, now) < planned) await storage.setAlarm(Math.min(time, planned ?? time));
  });
}

/** Runs the jobs side by side, so that none holds up or stops another. Resolves to whether all went well. */
export async function runJobs(storage: DurableObjectStorage, jobs: Record<string, () => unknown>): Promise<boolean> {
  const running = Object.entries(jobs).map(async ([name, job]) => {
    try {
      await job();
      return true;
    } catch (error) {
      // The runtime gives up on an alarm that keeps throwing.
      logFailure(name, error);
      await wakeBy(storage, Date.now() + PAUSE_AFTER_FAILURE_MS);
      return false;
    }
  });
  return (await Promise.all(running)).every(Boolean);
}
