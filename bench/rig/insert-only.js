// The most that any durable capture could reach: shared batches into a table with one column and no index.
import { MAX_TOGETHER } from "../../worker/capture/insert.ts";
import { SharedCalls } from "../../worker/capture/shared-calls.ts";

const calls = new SharedCalls();

export default {
  async fetch(request, { DB }) {
    await calls.join(await request.text(), 1 / MAX_TOGETHER, async (bodies) => {
      await DB.prepare(`INSERT INTO requests VALUES ${bodies.map(() => "(?)")}`)
        .bind(...bodies)
        .run();
      return bodies;
    });
    return Response.json({ success: true });
  },
};
