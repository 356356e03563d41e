import { startServer } from "./server.ts";

/** One plain server for the files that only need somewhere to make endpoints. They get it with `inject("server")`. */
export default async function serve({ provide }) {
  const { url, port, stop } = await startServer();
  provide("server", { url, port });
  return stop;
}
