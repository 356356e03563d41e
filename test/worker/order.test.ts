import { describe, expect, it } from "vitest";
import { fill, newEndpoint, range, refusal } from "./support/client.ts";
import { follow } from "./support/pages.ts";

const endpoint = await newEndpoint();
await endpoint.sendMany(7);
await endpoint.api("requests/4/", { method: "DELETE" });

const pagesOf = async (from, query) =>
  (await follow(from, "requests/", { order: "oldest", ...query })).map(({ seqs }) => seqs.join(" "));

describe("listing oldest first", () => {
  it.each([
    [{}, ["1 2 3 5 6 7"]],
    [{ limit: 2 }, ["1 2", "3 5", "6 7"]],
    [{ limit: 2, after: 1, before: 7, view: "summary" }, ["2 3", "5 6"]],
    [{ after: 7 }, [""]],
    [{ limit: 2, after: 1, before: 7, q: '"n"' }, ["2 3", "5 6"]],
    [{ limit: 3, filter: '{"n":{"$ne":2}}' }, ["1 3 5", "6 7"]],
  ])("with %j gives the pages %j", async (query, pages) => {
    expect(await pagesOf(endpoint, query)).toEqual(pages);
  });

  it("searches on through many slices", async () => {
    const long = await newEndpoint();
    await long.send("hay");
    await fill(long, 4500);
    await long.send("needle");
    expect(await pagesOf(long, { q: "needle" })).toEqual(["4501"]);
    const hay = await pagesOf(long, { q: "hay", after: 1900, limit: 1000, view: "summary" });
    expect(hay.join(" ")).toBe(range(1901, 4500).join(" "));
  });

  it("is the only other order", async () => {
    await refusal(endpoint.api("requests/?order=asc"), 400, "invalid_query");
  });
});
