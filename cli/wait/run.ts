import { DEFAULT_WAIT_MS, waitForRequest } from "../../core/client/wait.ts";
import { stringifyJson } from "../../core/json/stringify.ts";
import type { JsonValue } from "../../core/json/value.ts";
import { valueText } from "../../core/view/value-text.ts";
import { locateEndpoint } from "../endpoint.ts";
import { afterFrom } from "../following/following.ts";
import type { FollowingOptions } from "../following/options.ts";
import { print, warn } from "../terminal.ts";

export interface WaitCommandOptions extends FollowingOptions {
  timeout?: number;
}

const EXIT_TIMED_OUT = 1;

/** Resolves with the exit code. */
export async function run(name: string, options: WaitCommandOptions): Promise<number> {
  const { filter, heartbeat: heartbeatMs, timeout: timeoutMs = DEFAULT_WAIT_MS } = options;
  const { slug, ...connection } = locateEndpoint(name, options);
  const onListening = () => warn(`Waiting up to ${timeoutMs / 1000} s for a request.`);
  try {
    const request = await waitForRequest(connection, slug, {
      filter,
      timeoutMs,
      heartbeatMs,
      onListening,
      after: afterFrom(options),
    });
    const text = options.json ? stringifyJson(request) : valueText(request as JsonValue);
    await print(text.split("\n").map((line) => ({ text: line })));
    return 0;
  } catch (error) {
    if ((error as Error).name !== "TimeoutError") throw error;
    warn((error as Error).message);
    return EXIT_TIMED_OUT;
  }
}
