import { isIPv6 } from "node:net";
import { resolve } from "node:path";
import { isLoopback } from "../../core/wire/loopback.ts";
import { printJson } from "../json-output.ts";
import { print } from "../terminal.ts";
import { lockDataFolder } from "./data-lock.ts";
import { listen } from "./listener.ts";
import { startRuntime } from "./runtime.ts";
import { keepSweeping } from "./sweeper.ts";
import { variablesFor } from "./variables.ts";

export interface ServeOptions {
  port: number;
  host: string;
  data: string;
  hosted: boolean;
  json?: boolean;
}

const LOOPBACK = "127.0.0.1";

function addressOf(host: string, port: number): string {
  if (host === LOOPBACK) return `http://localhost:${port}`;
  return `http://${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

/** Resolves to the address of the dashboard, and of a listener for hooks alone where one is called for. */
async function openListeners(
  { host, port, hosted }: ServeOptions,
  workerUrl: () => Promise<URL>,
): Promise<{ dashboard: string; hooks?: string }> {
  const hooksOnly = !hosted && !isLoopback(host);
  const address = addressOf(host, await listen({ host, port, hooksOnly, workerUrl }));
  if (!hooksOnly) return { dashboard: address };

  // A wildcard address takes its port on loopback too, so the dashboard has the next one.
  const nextPort = port === 0 ? 0 : (port + 1) % 65_536;
  const dashboardPort = await listen({ host: LOOPBACK, port: nextPort, hooksOnly: false, workerUrl });
  return { dashboard: addressOf(LOOPBACK, dashboardPort), hooks: address };
}

export async function start(options: ServeOptions): Promise<void> {
  // A request is on disk before it is answered, so there is nothing to flush. Miniflare stops workerd on exit.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(0));

  const data = resolve(options.data);
  lockDataFolder(data);
  const variables = variablesFor(data, options.hosted);
  const workerUrl = await startRuntime({ data, hosted: options.hosted, variables });
  const { dashboard, hooks } = await openListeners(options, workerUrl);
  void keepSweeping(workerUrl);

  if (options.json) {
    return printJson({
      url: dashboard,
      hooks_url: hooks ?? dashboard,
      mode: options.hosted ? "hosted" : "local",
      data,
    });
  }
  const lines = [
    `hookdiff is running at ${dashboard}${options.hosted ? " under the hosted rules" : ""}`,
    ...(hooks ? [`Other machines can send hooks, and nothing else, to ${hooks}/hooks/{slug}/`] : []),
    "",
    "Open it in a browser to get a hook URL, then send two requests there to see what changed.",
    `Requests are kept in ${data}. Ctrl-C stops the server.`,
  ];
  await print(lines.map((text) => ({ text })));
}
