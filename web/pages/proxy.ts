import type { ErrorBody } from "../../core/wire/error.ts";

interface Bindings {
  WORKER: { fetch(request: Request): Promise<Response> };
}

const UNAVAILABLE: ErrorBody = { error: "The server could not finish this request. Try again.", code: "unavailable" };

/**
 * Pages runs this for the paths in _routes.json, and serves the dashboard's files itself. Neither the request nor the
 * answer is rebuilt, so bytes, streams and sockets pass as they are.
 */
export default {
  fetch: (request: Request, { WORKER }: Bindings): Promise<Response> =>
    WORKER.fetch(request).catch(() => Response.json(UNAVAILABLE, { status: 503, headers: { "retry-after": "5" } })),
};
