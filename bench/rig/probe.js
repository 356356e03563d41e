// The built Worker, with counters. On workerd it shares one isolate with its Durable Objects, so they are counted too.
import { env } from "cloudflare:workers";
import worker, { EndpointHub as Hub } from "../../dist/worker/index.js";

export * from "../../dist/worker/index.js";

const usage = { d1Calls: 0, rowsRead: 0, rowsWritten: 0, hubCalls: 0 };

function watch(instance, method, onResult) {
  const prototype = Object.getPrototypeOf(instance);
  const original = prototype[method];
  prototype[method] = function (...given) {
    const result = original.apply(this, given);
    onResult(result);
    return result;
  };
}

// `first` and `raw` drop the counts, so they are read where every call of the binding passes.
watch(env.DB.withSession(), "_sendOrThrow", async (sent) => {
  usage.d1Calls++;
  for (const { meta } of [await sent.catch(() => [])].flat()) {
    usage.rowsRead += meta.rows_read;
    usage.rowsWritten += meta.rows_written;
  }
});
watch(env.HUBS, "getByName", () => usage.hubCalls++);

export class EndpointHub extends Hub {
  rowsWritten() {
    return this.ctx.storage.sql.exec("SELECT total_changes() AS count").one().count;
  }
}

export default {
  async fetch(request, env, context) {
    const [, first, second, endpointId] = new URL(request.url).pathname.split("/");
    if (first !== "probe") return worker.fetch(request, env, context);
    if (second === "collect") return Response.json(globalThis.gc() ?? null);
    const hubRowsWritten = await env.HUBS.get(env.HUBS.idFromName(endpointId)).rowsWritten();
    return Response.json({ ...usage, hubRowsWritten });
  },
};
