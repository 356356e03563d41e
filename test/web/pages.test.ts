import { expect, test } from "vitest";
import proxy from "../../web/pages/proxy.ts";

test("the proxy tells a sender to try again when the Worker cannot be reached", async () => {
  const WORKER = { fetch: () => Promise.reject(new Error("gone")) };
  const response = await proxy.fetch(new Request("http://localhost/hooks/a/"), { WORKER });
  expect([response.status, response.headers.get("retry-after")]).toEqual([503, "5"]);
});
