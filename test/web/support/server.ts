import { startServer } from "../../support/server.ts";
import { SETUP_TOKEN } from "./setup-token.ts";

export default async function serve() {
  const server = await startServer({
    port: Number(process.env.HOOKDIFF_WEB_TEST_PORT),
    env: { HOOKDIFF_SETUP_TOKEN: SETUP_TOKEN },
  });
  return () => server.stop();
}
