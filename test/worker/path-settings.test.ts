import { expect, it } from "vitest";
import { newEndpoint, refusal } from "./support/client.ts";
import { connect } from "./support/socket.ts";

const patch = (endpoint, json) => endpoint.api("", { method: "PATCH", key: endpoint.key, json });

it("paths are kept with the endpoint, and open sockets hear of a change", async () => {
  const endpoint = await newEndpoint({ ignore_paths: ["**.*_at"] });
  expect(endpoint).toMatchObject({ ignore_paths: ["**.*_at"], tracked_paths: [] });
  const client = await connect(endpoint);
  await patch(endpoint, { tracked_paths: ['items[*]["a.b"]'] });
  expect(await endpoint.read()).toMatchObject({ ignore_paths: ["**.*_at"], tracked_paths: ['items[*]["a.b"]'] });
  expect(await client.seen(1)).toEqual(["endpoint.updated"]);
});

it.each([
  [{ ignore_paths: ["a", "b..c"] }, "ignore_paths.1 is not valid: the path cannot be read at character 2."],
  [{ ignore_paths: [""] }, "ignore_paths.0"],
  [{ ignore_paths: ["a".repeat(501)] }, "500"],
  [{ ignore_paths: Array(101).fill("a") }, "100"],
  [{ tracked_paths: Array(21).fill("a") }, "20"],
  [{ tracked_paths: "a" }, "tracked_paths"],
])("bad paths %# are refused", async (settings, words) => {
  expect(await refusal(patch(await newEndpoint(), settings), 400, "invalid_settings")).toContain(words);
});
