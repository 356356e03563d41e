import { statSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { newEndpoint, watchOneHook } from "../support/http.ts";
import { descendantsOf, expectEnded, launchCli, testFolder, workerdOf } from "../support/process.ts";
import { testServer } from "../support/server.ts";

test("by default the data goes to a private folder under XDG_DATA_HOME, and start-up says so", async () => {
  const home = testFolder();
  const { child, exited, waitFor, output } = launchCli(["serve", "--port", "0"], { env: { XDG_DATA_HOME: home } });
  onTestFinished(() => child.kill() && exited);
  await waitFor(/Ctrl-C/);
  expect(output()).toMatch(/^hookdiff is running at http:\/\/localhost:\d+\n\nOpen it in a browser/);
  expect(output()).toContain(`Requests are kept in ${join(home, "hookdiff")}.`);
  expect(statSync(join(home, "hookdiff")).mode & 0o777).toBe(0o700);
});

test("Ctrl-C ends every process quietly, and a restart has the data", async () => {
  const first = await testServer({ detached: true });
  const endpoint = await newEndpoint(first.url);
  await watchOneHook(endpoint, "kept");
  const processes = descendantsOf(first.pid);

  // A terminal signals the whole process group.
  process.kill(-first.pid, "SIGINT");
  expect(await first.exited).toBe(0);
  expect(first.output()).toMatch(/Ctrl-C stops the server\.\n$/);
  await expectEnded(processes);

  const second = await testServer({ data: first.data, port: first.port });
  expect((await endpoint.client.getRequest(1)).body).toBe("kept");
  await second.stop();
});

test.each(["SIGTERM", "SIGHUP", "SIGKILL"])("%s leaves no workerd behind", async (signal) => {
  const { pid } = await testServer();
  const processes = descendantsOf(pid);
  expect(processes.map((child) => child.pid)).toContain(workerdOf(pid));
  process.kill(pid, signal);
  await expectEnded(processes);
});

test("after workerd crashes the server recovers, and still leaves nothing behind", async () => {
  const server = await testServer();
  const endpoint = await newEndpoint(server.url);
  process.kill(workerdOf(server.pid), "SIGKILL");

  const readiness = async () => (await fetch(`${server.url}/readyz`)).status;
  await expect.poll(readiness, { timeout: 20_000 }).toBe(200);
  expect((await watchOneHook(endpoint, "after")).body).toBe("after");

  const processes = descendantsOf(server.pid);
  await server.kill();
  await expectEnded(processes);
});
