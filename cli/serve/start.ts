import { isIPv6 } from "node:net";
import { resolve } from "node:path";
import { isLoopback } from "../../core/wire/loopback.ts";
import { printJson } from "../json-output.ts";
import { print } from "../terminal.ts";
import { lockDataFolder } from "./data-lock.ts";
import { needsAdmin } from "./first-admin.ts";
import { listen } from "./listener.ts";
import { startRuntime } from "./runtime.ts";
import { keepSweeping } from "./sweeper.ts";
import { openTunnel } from "./tunnel.ts";
import { variablesFor } from "./variables.ts";

export interface ServeOptions {
  port: number;
  host: string;
  data: string;
  hosted: boolean;
  tunnel: boolean;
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

  const { hosted } = options;
  const data = resolve(options.data);
  lockDataFolder(data);
  const { variables, config } = variablesFor(data, hosted);

  // The Worker is started with the tunnel's address, and until then the tunnel's senders are told to try again.
  let workerUrl = (): Promise<URL> => Promise.reject(new Error("The Worker has not started."));
  const forTunnel = { host: LOOPBACK, port: 0, hooksOnly: true, workerUrl: () => workerUrl() };
  const tunnel = options.tunnel ? await openTunnel(await listen(forTunnel)) : undefined;
  workerUrl = await startRuntime({
    data,
    hosted,
    variables: { ...variables, ...(tunnel && { HOOKS_BASE_URL: tunnel }) },
  });
  const { dashboard, hooks } = await openListeners(options, workerUrl);
  void keepSweeping(workerUrl);

  const wantsAdmin = hosted && (await needsAdmin(await workerUrl()));
  const adminLink = wantsAdmin ? `${config.publicBaseUrl ?? dashboard}/invite#${config.setupToken}` : undefined;

  if (options.json) {
    return printJson({
      url: dashboard,
      hooks_url: tunnel ?? config.hooksBaseUrl ?? hooks ?? dashboard,
      mode: hosted ? "hosted" : "local",
      data,
      ...(adminLink && { admin_url: adminLink }),
    });
  }
  const lines = [
    `hookdiff is running at ${dashboard}${hosted ? " under the hosted rules" : ""}`,
    ...(hooks ? [`Other machines can send hooks, and nothing else, to ${hooks}/hooks/{slug}/`] : []),
    ...(tunnel ? [`Anyone can send hooks, and nothing else, to ${tunnel}/hooks/{slug}/ until the server stops.`] : []),
    ...(adminLink ? [`Make the first admin at ${adminLink}`] : []),
    "",
    "Open it in a browser to get a hook URL, then send two requests there to see what changed.",
    `Requests are kept in ${data}. Ctrl-C stops the server.`,
  ];
  await print(lines.map((text) => ({ text })));
}
