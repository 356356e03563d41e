import { startServer } from "../../support/server.ts";

export default async function serve() {
  const server = await startServer({ port: Number(process.env.HOOKDIFF_WEB_TEST_PORT) });
  return () => server.stop();
}
