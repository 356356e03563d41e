import { expect, onTestFinished, test } from "vitest";
import { newEndpoint, watchOneHook } from "../support/http.ts";
import { descendantsOf, expectEnded, freePort, launch, testFolder } from "../support/process.ts";

const env = { NO_COLOR: "1", FORCE_COLOR: undefined, CLOUDFLARE_CF_FETCH_ENABLED: "false" };

/** Runs a command as a terminal would, in a process group that Ctrl-C signals as a whole. */
function inTerminal(command, args) {
  const { child, ...running } = launch(command, args, { env, detached: true });
  async function interrupt() {
    if (child.exitCode !== null || child.signalCode !== null) return;
    const processes = descendantsOf(child.pid);
    process.kill(-child.pid, "SIGINT");
    await running.exited;
    await expectEnded(processes);
  }
  onTestFinished(interrupt);
  return { ...running, interrupt };
}

test("npm run dev serves the app with hot reload, and the API, hooks and socket behind it", async () => {
  const flags = ["--port", await freePort(), "--worker-port", await freePort(), "--data", testFolder()];
  const dev = inTerminal("npm", ["run", "dev", "--", ...flags.map(String)]);
  const [, url] = await dev.waitFor(/with hot reload: (http:\S+)\//);

  expect(await (await fetch(url)).text()).toContain("/@vite/client");
  const endpoint = await newEndpoint(url);
  expect(endpoint).toMatchObject({ visibility: "link", url: url + endpoint.hookPath });
  expect((await watchOneHook(endpoint, "hello")).body).toBe("hello");
  await dev.interrupt();
});

test("plain wrangler dev runs in local mode, and says how to migrate until that is done", async () => {
  const persistence = ["--persist-to", testFolder()];
  const wrangler = inTerminal("npx", ["wrangler", "dev", "--ip", "127.0.0.1", "--port", "0", ...persistence]);
  const [, url] = await wrangler.waitFor(/Ready on (http:\S+:\d+)/);

  await expect(newEndpoint(url)).rejects.toThrow(/migrations[: ]apply/);
  const migration = launch("npm", ["run", "migrations:apply", "--", ...persistence], { env });
  expect(await migration.exited, migration.output()).toBe(0);

  const endpoint = await newEndpoint(url);
  expect(endpoint.visibility).toBe("link");
  expect((await watchOneHook(endpoint, "hello")).body).toBe("hello");
  expect(await (await fetch(url)).text()).toContain("<script");
  await wrangler.interrupt();
});
