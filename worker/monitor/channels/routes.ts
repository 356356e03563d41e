import { newSecret } from "../../../core/delivery/signature.ts";
import { type Channel, type CreatedChannel, type NoticeResult, newChannelSchema } from "../../../core/wire/alert.ts";
import { guardTarget } from "../../delivery/target.ts";
import { authorize } from "../../endpoints/access.ts";
import { isLocal, type RouteContext } from "../../env.ts";
import { idOf, readSettings } from "../../http/input.ts";
import { publicOrigin } from "../../http/url.ts";
import { requireSending } from "../../limits/anonymous.ts";
import { TESTS } from "../../limits/quotas.ts";
import { tooMany } from "../../limits/too-many.ts";
import { seal } from "../../signatures/sealing.ts";
import { iso } from "../../time.ts";
import { callMonitor, named } from "../calls.ts";
import { TEST } from "./notice.ts";
import { sendNotice } from "./send.ts";

export async function list(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  return c.json(await callMonitor(c, endpoint, (monitor) => monitor.channels()));
}

export async function add(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  requireSending(c.env, endpoint);
  const settings = await readSettings(c, newChannelSchema);
  if (settings.type === "webhook") guardTarget(c.env, settings.url);
  const secret = settings.type === "webhook" ? newSecret() : null;
  const blank = { id: crypto.randomUUID(), created_at: iso(Date.now()), url: null, to: null, last_result: null };
  const channel: Channel = { ...blank, ...settings };
  const stored = { channel, sealedSecret: secret && seal(c.env, endpoint.id, secret), origin: publicOrigin(c) };
  await callMonitor(c, endpoint, (monitor) => monitor.addChannel(named(endpoint), stored));
  return c.json({ ...channel, secret } satisfies CreatedChannel, 201);
}

export async function remove(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  await callMonitor(c, endpoint, (monitor) => monitor.deleteChannel(idOf(c)));
  return c.body(null, 204);
}

export async function test(c: RouteContext): Promise<Response> {
  const { endpoint } = await authorize(c, "owner");
  requireSending(c.env, endpoint);
  const id = idOf(c);
  const { stored, waitSeconds } = await callMonitor(c, endpoint, (monitor) => monitor.beginTest(id, !isLocal(c.env)));
  if (waitSeconds > 0) {
    throw tooMany(`An endpoint may send ${TESTS.count} test notices an hour.`, waitSeconds);
  }
  const dated = { ...TEST, id: crypto.randomUUID(), created_at: iso(Date.now()) };
  const { ok, message } = await sendNotice(c.env, stored, dated, endpoint);
  const result: NoticeResult = { at: iso(Date.now()), ok, message };
  await callMonitor(c, endpoint, (monitor) => monitor.endTest(id, result));
  return c.json(result);
}
