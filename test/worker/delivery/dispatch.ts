import { runDurableObjectAlarm } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { fill, MIB, noise, range } from "../support/client.ts";
import { deliveringEndpoint, eventually, times, withDestination } from "../support/delivery.ts";
import { lostHandOffs, sendHeld } from "../support/faults.ts";
import { connect } from "../support/socket.ts";

const seqsOf = (deliveries) => deliveries.map(({ request_seq }) => request_seq);

it("are those captured after the destination was made, each once, however the hand-offs arrive", async () => {
  const endpoint = await deliveringEndpoint();
  const before = await sendHeld(endpoint, "1");
  const first = await endpoint.add({ ordered: true });
  const [second, third] = [await sendHeld(endpoint, "2"), await sendHeld(endpoint, "3")];
  const later = await endpoint.add();
  const fourth = await sendHeld(endpoint, "4");
  await Promise.all([fourth, before, third, second, fourth].map((handOff) => handOff()));
  expect(seqsOf(await first.reach(times(3, "delivered")))).toEqual([2, 3, 4]);
  expect(seqsOf(await later.reach("delivered"))).toEqual([4]);
  expect([first.target.bodies(), later.target.bodies()]).toEqual([["2", "3", "4"], ["4"]]);
});

it("leave out what was rejected, imported, repeated, a handshake or deleted first", async () => {
  const { endpoint, destination } = await withDestination();
  await endpoint.sendMany(6, { bindings: lostHandOffs });
  const marks = ["rejected = 1", "original_id = 'a'", "duplicate_of = 1", "handshake_provider = 'slack'"];
  for (const [at, mark] of marks.entries()) {
    await env.DB.prepare(`UPDATE requests SET ${mark} WHERE endpoint_id = ? AND seq = ?`)
      .bind(endpoint.id, at + 1)
      .run();
  }
  await endpoint.ask("DELETE", "requests/5/");
  expect(seqsOf(await destination.reach("delivered"))).toEqual([6]);
  await endpoint.send("{}", { bindings: lostHandOffs });
  await endpoint.ask("DELETE", "requests/7/");
  expect(await destination.own()).toHaveLength(1);
});

it("pass the filter, to the last digit of a number", async () => {
  const endpoint = await deliveringEndpoint();
  const filter = '{"id":1311768467463790321}';
  const destination = await endpoint.add();
  const changed = await endpoint.api(destination.path, {
    key: endpoint.key,
    method: "PATCH",
    body: `{"filter":${filter}}`,
  });
  expect(await changed.text()).toContain(`"filter":${filter}`);
  const puts = await endpoint.add({ filter: { "@method": "PUT" } });
  await endpoint.send('{"id":1311768467463790320}', { method: "PUT" });
  await endpoint.send(filter);
  expect([seqsOf(await destination.reach("delivered")), seqsOf(await puts.reach("delivered"))]).toEqual([[2], [1]]);
});

it("are judged by the first MiB of a large body, and are dead if that cannot tell", async () => {
  const { endpoint, destination, target } = await withDestination({ filter: { type: "a" } });
  const unfiltered = await endpoint.add();
  const pad = (size) => `"pad":"${"x".repeat(size)}"`;
  await endpoint.send(`{${pad(100_000)},"type":"a"}`);
  await endpoint.send(gzipSync(`{"type":"a",${pad(2 * MIB)}}`), { headers: { "content-encoding": "gzip" } });
  await endpoint.send(`{"type":"b",${pad(MIB)}}`);
  await endpoint.send(noise(MIB));
  await endpoint.send(`{${pad(MIB)},"type":"a"}`);
  const deliveries = await destination.reach("delivered", "delivered", "dead");
  expect(seqsOf(deliveries)).toEqual([1, 2, 5]);
  expect(deliveries[2].attempts[0].error).toContain("first MiB");
  await endpoint.ask("POST", `deliveries/${deliveries[2].id}/retry/`);
  await destination.reach(times(3, "delivered"));
  expect(target.sent).toHaveLength(3);
  await unfiltered.reach(times(5, "delivered"));
});

it("come from a long backlog a page at a time, with one message a page", async () => {
  const { endpoint, destination } = await withDestination({ paused: true });
  await endpoint.send("{}", { bindings: lostHandOffs });
  await fill(endpoint, 250);
  const owner = await connect(endpoint, "", { key: endpoint.key });
  expect(await endpoint.hub().catchUp(endpoint.id, 250)).toBeLessThanOrEqual(Date.now());
  await eventually(async () => (await destination.read()).deliveries.queued).toBe(250);
  expect(seqsOf(await destination.own())).toEqual(range(1, 250));
  expect(await owner.seen(3)).toEqual(times(3, "destinations.updated"));
  await eventually(() => runDurableObjectAlarm(endpoint.hub())).toBe(false);
});

it("are told to owners as they go, and to no reader", async () => {
  const { endpoint, destination } = await withDestination();
  const [owner, reader] = [await connect(endpoint, "", { key: endpoint.key }), await connect(endpoint)];
  await endpoint.send("{}");
  const [delivery] = await destination.reach("delivered");
  await destination.change({ name: "App" });
  await owner.seen(5);
  const news = owner.messages().filter(({ type }) => type !== "request.received");
  expect(news.map((message) => message.delivery?.status ?? message.type)).toEqual([
    "queued",
    "sending",
    "delivered",
    "destinations.updated",
  ]);
  expect(news[2].delivery).toEqual(delivery);
  expect(await reader.seen(1)).toEqual([1]);
});
