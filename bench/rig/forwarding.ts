import { fork } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import type { Target } from "./traffic.ts";
import { DIST, tempFolder } from "./workers.ts";

export interface Receiver extends AsyncDisposable {
  url: string;
  /** Resolves once `count` requests in all have been read, to the bytes of all their bodies. */
  received(count: number): Promise<number>;
}

/** An app that reads each request, and answers 200 at once or after a wait. */
export async function startReceiver(waitMs = 0): Promise<Receiver> {
  let [total, bytes] = [0, 0];
  const server = createServer((incoming, reply) => {
    incoming.on("data", (piece: Buffer) => (bytes += piece.length));
    incoming.on("end", () => {
      if (waitMs > 0) setTimeout(() => reply.end("ok"), waitMs);
      else reply.end("ok");
      total++;
      server.emit("counted");
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    async received(count) {
      while (total < count) await once(server, "counted");
      return bytes;
    },
    [Symbol.asyncDispose]: async () => server.close().closeAllConnections(),
  };
}

export interface Forwarder extends AsyncDisposable {
  /** Its heap and buffers after a collection, in MB. */
  megabytes(): Promise<number>;
}

const REPORT_MEMORY = `process.on("message", () => {
  gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  process.send(heapUsed + arrayBuffers);
});
process.channel.unref();`;

/** Runs `hookdiff forward` from the endpoint's first request. */
export function startForwarder({ url, key }: Target, to: string): Forwarder {
  const home = tempFolder();
  const child = fork(join(DIST, "cli/main.js"), ["forward", url, "--to", to, "--from", "start"], {
    env: { ...process.env, HOOKDIFF_KEY: key, XDG_STATE_HOME: home.path, XDG_CONFIG_HOME: home.path },
    execArgv: ["--expose-gc", `--import=data:text/javascript,${encodeURIComponent(REPORT_MEMORY)}`],
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  const exited = once(child, "exit");
  child.on("exit", (code) => {
    if (!child.killed) throw new Error(`hookdiff forward exited with ${code}.`);
  });
  return {
    async megabytes() {
      child.send("memory");
      return (await once(child, "message"))[0] / 1e6;
    },
    async [Symbol.asyncDispose]() {
      child.kill();
      await exited.finally(home[Symbol.dispose]);
    },
  };
}
