import { app } from "./app.ts";
import type { Env } from "./env.ts";

export { EndpointHub } from "./hub/endpoint-hub.ts";

export default { fetch: app.fetch } satisfies ExportedHandler<Env>;
