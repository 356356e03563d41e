import { digest } from "./bodies.ts";
import { fingerprintOf } from "./followers.ts";
import { markOf } from "./senders.ts";

/** What the server holds for an endpoint once all is quiet. */
export async function readBack(server, { id, client }) {
  const stored = [];
  for (let after = 0; ; after = stored.at(-1).seq) {
    const { items } = await client.listRequests({ order: "oldest", after, limit: 500 });
    if (items.length === 0) break;
    for (const item of items) {
      const { seq, headers, path, query, body_base64 } = item;
      const body = Buffer.from(
        body_base64 === null ? await client.getBody(seq).catch(() => "") : body_base64,
        "base64",
      );
      stored.push({
        seq,
        path,
        query,
        mark: markOf(headers, body),
        digest: digest(body),
        fingerprint: fingerprintOf(item),
      });
    }
  }
  return { stored, counters: await client.get(), ...(await server.order("books", { id })) };
}

const acknowledged = (ledger) => [...ledger.values()].filter(({ fate }) => fate === "acknowledged");
const firsts = (marks) => [...new Set(marks)];

/** Each yields what it finds wrong with one endpoint. */
export const CHECKS = {
  *"nothing acknowledged is lost"({ ledger, deleted, settings, stored, counters }) {
    // Under a cap the newest stay, and the check of deliveries answers for the others.
    if (settings.max_requests) {
      const oldest = Math.max(counters.last_seq - settings.max_requests, 0) + 1;
      const isNewest = stored.length === counters.last_seq - oldest + 1 && stored[0]?.seq === oldest;
      if (!isNewest) yield `it holds ${stored.length} from #${stored[0]?.seq}, of ${counters.last_seq}`;
      return;
    }
    const marks = new Set(stored.map(({ mark }) => mark));
    for (const { mark } of acknowledged(ledger)) if (!marks.has(mark) && !deleted.has(mark)) yield `${mark} is gone`;
  },

  *"what is stored was sent, once, and is unaltered"({ ledger, deleted, stored }) {
    const seen = new Set();
    for (const request of stored) {
      const { mark, seq } = request;
      const sent = ledger.get(mark) ?? { fate: "never sent" };
      if (!["acknowledged", "unknown"].includes(sent.fate)) yield `#${seq} is ${mark}, which was ${sent.fate}`;
      if (seen.has(mark)) yield `${mark} is stored again as #${seq}`;
      if (deleted.get(mark)?.isCertain) yield `#${seq} was deleted`;
      for (const part of ["digest", "path", "query"]) {
        if (part in sent && sent[part] !== request[part]) yield `#${seq} has another ${part}`;
      }
      seen.add(mark);
    }
  },

  *"each sender's requests keep their order"({ ledger, stored }) {
    const seqs = new Map(stored.map(({ mark, seq }) => [mark, seq]));
    const latest = new Map();
    for (const { mark, sender } of acknowledged(ledger).filter(({ mark }) => seqs.has(mark))) {
      if (seqs.get(mark) < latest.get(sender)) yield `${mark} is #${seqs.get(mark)}, before #${latest.get(sender)}`;
      latest.set(sender, seqs.get(mark));
    }
  },

  *"seqs and counters add up"({ settings, deleted, counters, rows }) {
    const bytes = rows.reduce((sum, row) => sum + row.stored_bytes, 0);
    if (counters.request_count !== rows.length) yield `request_count is ${counters.request_count}, of ${rows.length}`;
    if (counters.stored_bytes !== bytes) yield `stored_bytes is ${counters.stored_bytes}, of ${bytes}`;
    if (rows.at(-1)?.seq > counters.last_seq) yield `#${rows.at(-1).seq} is past last_seq`;
    const known = new Set([...rows, ...deleted.values()].map(({ seq }) => seq));
    for (let seq = settings.max_requests ? rows[0]?.seq : 1; seq <= counters.last_seq; seq++) {
      if (!known.has(seq)) yield `#${seq} was skipped`;
    }
  },

  *"sockets and streams get each request once, in order"({ followers, stored, counters }) {
    for (const { way, faults, cursor, heard } of followers) {
      for (const fault of faults) yield `on a ${way}, ${fault}`;
      if (cursor !== counters.last_seq) yield `a ${way} stopped at #${cursor} of ${counters.last_seq}`;
      for (const { seq, fingerprint } of stored) {
        if (seq <= cursor && heard.get(seq) !== fingerprint) yield `on a ${way}, #${seq} was not as it is stored`;
      }
    }
  },

  *"everything acknowledged is delivered unaltered"({ ledger, deleted, target }) {
    const ids = new Map();
    for (const { mark, digest, id } of target.taken) {
      const sent = ledger.get(mark);
      if (!sent || sent.fate === "refused") yield `${mark} was delivered, though it was not taken`;
      else if ((sent.digest ?? digest) !== digest) yield `${mark} was delivered with other bytes`;
      if ((ids.get(mark) ?? id) !== id) yield `${mark} has two deliveries`;
      ids.set(mark, id);
    }
    for (const { mark } of acknowledged(ledger)) if (!ids.has(mark) && !deleted.has(mark)) yield `${mark} never came`;
  },

  *"an ordered destination gets them in order"({ destination, target, stored }) {
    if (!destination.ordered) return;
    const seqs = new Map(stored.map(({ mark, seq }) => [mark, seq]));
    const arrived = firsts(target.taken.map(({ mark }) => seqs.get(mark))).filter(Boolean);
    for (const [at, seq] of arrived.entries())
      if (seq < arrived[at - 1]) yield `#${seq} came after #${arrived[at - 1]}`;
  },

  *"the audit leaves no orphaned body, and takes no other"({ rows, bodies }) {
    const chunked = rows.filter((row) => row.body_storage === "chunks").map(({ id }) => id);
    for (const id of bodies) if (!chunked.includes(id)) yield `${id} has chunks and no row`;
    for (const id of chunked) if (!bodies.includes(id)) yield `${id} has no chunks`;
  },

  *"each sender gets an answer that it could expect"({ ledger, settings }) {
    const expected = [200, 201, settings.response?.status, 503, settings.rate_limit_per_minute && 429];
    for (const { mark, status } of ledger.values()) {
      if (!expected.includes(status) && !/^hung up|^no connection/.test(status)) yield `${mark} got ${status}`;
    }
    if (acknowledged(ledger).length === 0) yield "nothing was acknowledged";
  },
};
