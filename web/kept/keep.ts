import { structureOf } from "../../core/body/document.ts";
import { stringifyJson } from "../../core/json/stringify.ts";
import { learn } from "../../core/shapes/learn.ts";
import { newShape } from "../../core/shapes/model.ts";
import type { Endpoint } from "../../core/wire/endpoint.ts";
import type { CapturedRequest } from "../../core/wire/request.ts";
import type { Drift } from "../../core/wire/shape.ts";
import { allOf, type KeptDatabase, through } from "./database.ts";
import { bodyOf } from "./read.ts";

const DAY_MS = 24 * 60 * 60 * 1000;

/** Resolves to its drift once it is on disk. Every tab is sent the request, and the first to get here stores it. */
export async function keep(
  db: KeptDatabase,
  endpoint_id: string,
  request: CapturedRequest,
  decoded_base64?: string,
): Promise<Drift[]> {
  const { headers, body, body_base64, body_omitted, ...summary } = request;
  const { seq } = request;
  const document = request.rejected ? undefined : await structureOf(bodyOf(request, decoded_base64));
  const transaction = db.transaction(["requests", "shapes"], "readwrite", { durability: "strict" });
  const [requests, shapes] = [transaction.objectStore("requests"), transaction.objectStore("shapes")];

  async function write(): Promise<Drift[]> {
    const known = await requests.get([endpoint_id, seq]);
    if (known) return known.summary.drift;
    if (document !== undefined) {
      const [event_type, sighting] = [request.event_type ?? "", { seq, at: Date.parse(request.received_at) }];
      const learned = (await shapes.get([endpoint_id, event_type]))?.learned ?? newShape(sighting);
      summary.drift = learn(learned, document, sighting);
      await shapes.put({ endpoint_id, event_type, last_seq: seq, learned });
    }
    await requests.put({ endpoint_id, seq, summary, json: stringifyJson(request), decoded_base64 });
    return summary.drift;
  }

  return (await Promise.all([write(), transaction.done]))[0];
}

/** Removes what is past the endpoint's retention, and resolves to the last seq removed, or 0. */
export async function trim(
  db: KeptDatabase,
  { id, max_requests, retention_days }: Endpoint,
  now: number,
): Promise<number> {
  const { store } = db.transaction("requests");
  let excess = (await store.count(allOf(id))) - max_requests;
  let last = 0;
  for await (const { value } of store.iterate(allOf(id))) {
    if (excess-- <= 0 && Date.parse(value.summary.received_at) > now - retention_days * DAY_MS) break;
    last = value.seq;
  }
  if (last > 0) await db.delete("requests", through(id, last));
  return last;
}
