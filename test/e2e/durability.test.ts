import { expect, test } from "vitest";
import { newEndpoint } from "../support/http.ts";
import { testFolder, workerdOf } from "../support/process.ts";
import { testServer } from "../support/server.ts";

const SMALL_BYTES = 2000;
const LARGE_BYTES = 2_500_000;
const SENDERS = [LARGE_BYTES, LARGE_BYTES, ...Array(10).fill(SMALL_BYTES)];

/** The filler's length is no multiple of a chunk's, so a chunk out of place shows. */
const bodyOf = ({ name, size }) => Buffer.alloc(size, `${name}\xff\0|`, "latin1");

/** Sends from every sender until the server is gone, calling `kill` once enough of both sizes are acknowledged. */
async function sendUntilKilled(url, kill) {
  const acknowledged = [];
  const count = (size) => acknowledged.filter((hook) => hook.size === size).length;
  let killed = false;

  async function keepSending(size) {
    for (;;) {
      const hook = { name: crypto.randomUUID(), size };
      const sending = fetch(`${url}?name=${hook.name}&size=${size}`, { method: "POST", body: bodyOf(hook) });
      const response = await sending.catch(() => null);
      if (response?.status !== 200) return expect(killed, `answered ${response?.status} before the kill`).toBe(true);
      acknowledged.push(hook);
      if (!killed && count(SMALL_BYTES) >= 60 && count(LARGE_BYTES) >= 3) {
        killed = true;
        kill();
      }
    }
  }
  await Promise.all(SENDERS.map(keepSending));
  return acknowledged;
}

async function listAll(client, before) {
  const { items, hasMore } = await client.listSummaries({ limit: 1000, before });
  return hasMore ? [...items, ...(await listAll(client, items.at(-1).seq))] : items;
}

test("every hook answered 200 survives SIGKILL under load, whole and in an unbroken sequence", async () => {
  const data = testFolder();
  let server = await testServer({ data });
  const { url, client } = await newEndpoint(server.url);
  const acknowledged = [];

  // First the process that writes dies in mid-stride. Then the command alone dies, and has to take it along.
  for (const victims of [(pid) => [workerdOf(pid), pid], (pid) => [pid]]) {
    const pids = victims(server.pid);
    const kill = () => pids.map((pid) => process.kill(pid, "SIGKILL"));
    acknowledged.push(...(await sendUntilKilled(url, kill)));
    await server.exited;
    server = await testServer({ data, port: server.port });
  }

  const stored = (await listAll(client)).reverse();
  const names = new Set(stored.map((request) => request.query_params.name));
  expect(acknowledged.filter(({ name }) => !names.has(name))).toEqual([]);
  expect(names.size).toBe(stored.length);
  expect(stored.map(({ seq }) => seq)).toEqual(stored.map((_, index) => index + 1));

  // This includes what was stored but never answered: it may be there, but not in part.
  for (const { seq, query_params } of stored) {
    const sent = bodyOf({ name: query_params.name, size: Number(query_params.size) });
    expect(sent.equals(await client.getBody(seq)), `the body of request ${seq}`).toBe(true);
  }
});
