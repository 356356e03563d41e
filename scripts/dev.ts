// Usage: npm run dev -- [--port 5173] [--worker-port 8787] [--data DIR]
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { parseArgs } from "node:util";
import { createServer } from "vite";

const WRANGLER = "node_modules/wrangler/bin/wrangler.js";

const { values } = parseArgs({
  options: {
    port: { type: "string", default: "5173" },
    "worker-port": { type: "string", default: "8787" },
    data: { type: "string", default: ".wrangler/state" },
  },
});

// Left to itself, wrangler writes a trace of every request to disk and asks the network for `request.cf`.
const env = { ...process.env, X_LOCAL_OBSERVABILITY: "false", CLOUDFLARE_CF_FETCH_ENABLED: "false" };
const persistence = ["--persist-to", values.data];

execFileSync(process.execPath, [WRANGLER, "d1", "migrations", "apply", "DB", "--local", ...persistence], {
  env,
  stdio: ["ignore", "ignore", "inherit"],
});

const address = ["--ip", "127.0.0.1", "--port", values["worker-port"]];
const wrangler = spawn(process.execPath, [WRANGLER, "dev", ...address, ...persistence], {
  env,
  stdio: ["ignore", "inherit", "inherit", "ipc"],
});
wrangler.on("exit", (code) => process.exit(code ?? 0));
process.on("exit", () => wrangler.kill());
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => wrangler.kill());

// Wrangler's first message to its parent says that it is ready.
await once(wrangler, "message");

// vite.config.ts reads this for its proxy.
process.env.HOOKDIFF_WORKER_PORT = values["worker-port"];
const vite = await createServer({ clearScreen: false, server: { host: "127.0.0.1", port: Number(values.port) } });
await vite.listen();
console.log(`The dashboard, with hot reload: ${vite.resolvedUrls?.local[0]}`);
