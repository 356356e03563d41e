// The built Worker, with faults to order. On workerd it shares one isolate with its Durable Objects, so they suffer too.
import { env } from "cloudflare:workers";
import worker, { Courier as RealCourier, EndpointHub as RealHub } from "../../dist/worker/index.js";

export * from "../../dist/worker/index.js";

const fail = (message) => Promise.reject(new Error(`D1_ERROR: ${message}`));
const lost = () => fail("Network connection lost.");

const OUTAGES = {
  down: lost,
  overloaded: () => fail("D1 DB is overloaded. Too many requests queued."),
  flaky: (send) => (Math.random() < 0.3 ? fail("internal error") : send()),
  // The call takes effect, and its answer does not arrive.
  forgetful: (send) => (Math.random() < 0.5 ? send().then(lost) : send()),
  // Longer than a hook waits for the batch before its own, so that batches overlap.
  slow: (send) => scheduler.wait(Math.random() * 900).then(send),
};
let outage = { until: 0 };

// Every call of the binding passes here.
const session = Object.getPrototypeOf(env.DB.withSession());
const { _sendOrThrow } = session;
session._sendOrThrow = function (...given) {
  const send = () => _sendOrThrow.apply(this, given);
  return Date.now() < outage.until ? OUTAGES[outage.kind](send) : send();
};

export class Courier extends RealCourier {
  evict() {
    this.ctx.abort("evicted");
  }
}

export class EndpointHub extends RealHub {
  evict() {
    this.ctx.abort("evicted");
  }

  /** Has the hub's own alarm audit each body now, and not in an hour. Gives the ids that then have chunks. */
  async auditedBodies() {
    const { sql } = this.ctx.storage;
    if (sql.exec("SELECT 1 FROM sqlite_master WHERE name = 'bodies'").toArray().length === 0) return [];
    sql.exec("UPDATE bodies SET audit_at = 0");
    await this.ctx.storage.setAlarm(Date.now());
    const isDue = () => sql.exec("SELECT 1 FROM bodies WHERE audit_at = 0").toArray().length > 0;
    for (let waits = 0; waits < 100 && isDue(); waits++) await scheduler.wait(100);
    return [...sql.exec("SELECT request_id FROM chunks UNION SELECT request_id FROM bodies").raw()].flat();
  }
}

const ORDERS = {
  outage({ kind, ms }) {
    outage = { kind, until: Date.now() + ms };
  },
  evict: ({ binding, name }) => Promise.allSettled([env[binding].getByName(name).evict()]),
  sweep: () => worker.scheduled(undefined, env),
  async books({ id }) {
    const query = "SELECT id, seq, stored_bytes, body_storage FROM requests WHERE endpoint_id = ? ORDER BY seq";
    const { results: rows } = await env.DB.prepare(query).bind(id).all();
    return { rows, bodies: await env.HUBS.getByName(id).auditedBodies() };
  },
};

export default {
  async fetch(request, env, context) {
    const [, first, order] = new URL(request.url).pathname.split("/");
    if (first !== "faults") return worker.fetch(request, env, context);
    return Response.json((await ORDERS[order](await request.json())) ?? null);
  },
};
