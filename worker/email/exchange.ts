const TIMEOUT_SECONDS = 10;

/** What became of a message. */
export interface Sending {
  ok: boolean;
  /** It failed, and may get through later. */
  retryable: boolean;
  /** A sentence for the person who sent it. */
  message: string;
}

/** Makes one call, whose time limit covers `judge` too. `peer` names the other side in a failure's sentence. */
export async function exchange(
  request: Request,
  peer: string,
  judge: (response: Response) => Promise<Sending>,
): Promise<Sending> {
  // The timer of AbortSignal.timeout cannot be cleared, and would keep a Durable Object awake.
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), TIMEOUT_SECONDS * 1000);
  try {
    return await judge(await fetch(new Request(request, { signal: controller.signal })));
  } catch {
    const what = controller.signal.aborted ? `gave no answer in ${TIMEOUT_SECONDS} seconds` : "cannot be reached";
    return { ok: false, retryable: true, message: `${peer} ${what}.` };
  } finally {
    clearTimeout(timer);
  }
}
