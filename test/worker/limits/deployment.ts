import { runDurableObjectAlarm } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { endpointClaimed } from "../../../worker/limits/anonymous.ts";
import { networkOf } from "../../../worker/limits/network.ts";
import { DAY, HOUR, monitored, START, skip, stopClock } from "../support/alerts.ts";
import { call, newEndpoint, refusal } from "../support/client.ts";
import { eventually, withDestination } from "../support/delivery.ts";
import { configure, patch, seqsOf } from "../support/limits.ts";

const hosted = { bindings: { MODE: "hosted" } };
const create = (json, bindings, headers) => call("/api/endpoints/", { json, bindings, headers });

it("refuse a setting above a ceiling, and hold a default or an older setting to it", async () => {
  const bindings = { MAX_RETENTION_DAYS: "7", MAX_REQUESTS: "50", MAX_RATE_PER_MINUTE: "10" };
  const most = { retention_days: 7, max_requests: 50, rate_limit_per_minute: 10 };
  const endpoint = await newEndpoint({ rate_limit_per_minute: 99 });
  for (const [name, value] of Object.entries(most)) {
    for (const asking of [
      create({ [name]: value + 1 }, bindings),
      patch(endpoint, { [name]: value + 1 }, { bindings }),
    ])
      expect(await refusal(asking, 400, "invalid_settings")).toContain(`${name} can be at most ${value}.`);
  }
  expect(await (await create(most, bindings)).json()).toMatchObject(most);
  expect(await (await endpoint.api("", { bindings })).json()).toMatchObject(most);
});

it.each([
  ["203.0.113.7", "203.0.113.7"],
  ["::ffff:203.0.113.7", "203.0.113.7"],
  ["2001:DB8:0:1:aaaa:bbbb:cccc:dddd", "2001:db8:0:1::/64"],
  ["2001:0db8::1:2:3:4:5", "2001:db8:0:1::/64"],
  ["2001:db8::", "2001:db8:0:0::/64"],
  ["fe80::1%eth0", "fe80:0:0:0::/64"],
  ["::1", "0:0:0:0::/64"],
])("count %s as %s", (address, network) => {
  expect(networkOf({ headers: new Headers({ "cf-connecting-ip": address }) })).toBe(network);
});

it("can switch anonymous use off", async () => {
  await refusal(create({}, { ANONYMOUS: "false" }), 401, "account_required");
});

it("keep an anonymous endpoint from sending, unless they allow it", async () => {
  const endpoint = await monitored();
  await endpoint.sendMany(1);
  const url = "https://app.example/";
  const channel = await endpoint.add("channels/", { type: "webhook", url });
  for (const path of ["destinations/", "alerts/", "channels/", `channels/${channel.id}/test/`, "requests/1/replay/"])
    await refusal(endpoint.ask("POST", path, { url }, hosted), 403, "account_required");
  const canSend = async (bindings) => (await (await endpoint.ask("GET", "", undefined, { bindings })).json()).can_send;
  expect([await canSend(hosted.bindings), await canSend({ MODE: "hosted", ANONYMOUS_SENDING: "true" })]).toEqual([
    false,
    true,
  ]);
});

it("stop the deliveries and notices of an anonymous endpoint once they no longer allow it", async () => {
  const { endpoint, destination, target } = await withDestination();
  await endpoint.ask("POST", "channels/", { type: "webhook", url: target.url });
  expect((await endpoint.ask("POST", "alerts/", { type: "incident_opened" })).status).toBe(201);
  for (const stub of [endpoint.hub(), destination.courier()])
    await configure(stub, (config) => Object.assign(config, { anonymousSending: false }));
  await endpoint.send("{}");
  expect(JSON.stringify(await destination.reach("dead"))).toContain("need an account");
  await eventually(async () => (await endpoint.read("channels/"))[0].last_result?.message).toContain("need an account");
  expect(target.sent).toEqual([]);
});

describe("in time", () => {
  stopClock();

  async function anonymous(settings = {}) {
    const endpoint = await newEndpoint(settings, { bindings: { ANONYMOUS_IDLE_DAYS: "7" } });
    const expiry = () =>
      env.DB.prepare("SELECT expires_at FROM endpoints WHERE id = ?").bind(endpoint.id).first("expires_at");
    return { ...endpoint, daysLeft: async () => ((await expiry()) - Date.now()) / DAY, expiry };
  }

  it("limit creation for each address, which is not stored", async () => {
    const from = (address, json = {}) =>
      create(json, { MODE: "hosted", ENDPOINTS_PER_HOUR: "2" }, { "cf-connecting-ip": address });
    await refusal(from("2001:db8::1", { max_requests: 0 }), 400, "invalid_settings");
    for (const address of ["2001:db8::1", "2001:db8::2", "2001:db8:0:1::1"])
      expect((await from(address)).status).toBe(201);
    const refused = await from("2001:db8::3");
    expect(refused.headers.get("retry-after")).toBe("3600");
    await refusal(refused, 429, "rate_limited");
    expect(JSON.stringify(await env.DB.prepare("SELECT * FROM allowances").raw())).not.toContain("2001:");
    skip(HOUR);
    expect((await from("2001:db8::3")).status).toBe(201);
  });

  it("end an anonymous endpoint after 7 days without a hook, a look or a change", async () => {
    const endpoint = await anonymous();
    expect(Date.parse(endpoint.expires_at)).toBe(START + 7 * DAY);
    for (const use of [
      () => endpoint.sendMany(1),
      () => endpoint.read(),
      () => patch(endpoint, { ttl_seconds: null }),
    ]) {
      skip(6 * DAY);
      await runDurableObjectAlarm(endpoint.hub());
      await use();
      expect(await endpoint.daysLeft()).toBe(7);
    }
    skip(HOUR - 1);
    await endpoint.read();
    skip(7 * DAY - HOUR + 1);
    await refusal(endpoint.send("{}"), 410, "endpoint_expired");
    await runDurableObjectAlarm(endpoint.hub());
    expect(await seqsOf(endpoint)).toEqual([]);
  });

  it("let no use outlast a lifetime, which is all that a claimed endpoint keeps", async () => {
    const [endpoint, endless] = [await anonymous({ ttl_seconds: 10 * 86_400 }), await anonymous()];
    skip(5 * DAY);
    await endpoint.sendMany(1);
    expect(Date.parse((await endpoint.read()).expires_at)).toBe(START + 10 * DAY);
    await patch(endpoint, { ttl_seconds: 30 * 86_400 });
    expect(await endpoint.daysLeft()).toBe(7);
    for (const each of [endpoint, endless]) {
      await endpointClaimed(env, each.id);
      await each.sendMany(1);
    }
    expect([await endpoint.daysLeft(), await endless.expiry()]).toEqual([30, null]);
  });
});
