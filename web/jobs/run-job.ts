import { doJob, type JOBS, type Job, type JobName, type JobOutcome } from "../../core/view/jobs.ts";

/** Below this, the work takes less time than starting a thread. */
const INLINE_BYTES = 128 * 1024;

/** Runs a job on `bytes` of input, off the page's thread if that is much. */
export async function runJob<N extends JobName>(
  name: N,
  input: Parameters<(typeof JOBS)[N]>,
  { bytes, signal }: { bytes: number; signal: AbortSignal },
): Promise<Awaited<ReturnType<(typeof JOBS)[N]>>> {
  signal.throwIfAborted();
  const outcome = await (bytes <= INLINE_BYTES ? doJob({ name, input }) : inWorker({ name, input }, signal));
  if ("error" in outcome) throw new Error(outcome.error);
  return outcome.result as Awaited<ReturnType<(typeof JOBS)[N]>>;
}

async function inWorker(job: Job, signal: AbortSignal): Promise<JobOutcome> {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  const event = await new Promise<Event>((resolve) => {
    worker.addEventListener("message", resolve);
    worker.addEventListener("error", resolve);
    signal.addEventListener("abort", resolve);
    worker.postMessage(job);
  });
  worker.terminate();
  return event instanceof MessageEvent ? event.data : { error: "The background worker stopped." };
}
