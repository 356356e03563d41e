import { env } from "cloudflare:workers";
import { describe, expect, it } from "vitest";
import { requestSummarySchema } from "../../core/wire/request.ts";
import { database } from "../../worker/db/database.ts";
import { findRequest } from "../../worker/requests/store.ts";
import { call, fill, newEndpoint, range, refusal } from "./support/client.ts";
import { hubsWith, watchLog } from "./support/faults.ts";

async function endpointWith(count, body = "{}") {
  const endpoint = await newEndpoint();
  await endpoint.send(body);
  await fill(endpoint, count);
  return endpoint;
}

/** The seqs of each page, found by following Link. */
async function pagesOf(endpoint, query = "") {
  const pages = [];
  for (let url = `/api/endpoints/${endpoint.slug}/requests${query}`; url; ) {
    const response = await call(url);
    pages.push((await response.json()).map(({ seq }) => seq));
    url = response.headers.get("link")?.match(/^<(.+)>; rel="next"$/)[1];
  }
  return pages;
}

const countOf = async (endpoint) => (await endpoint.api("requests/?limit=1")).headers.get("x-total-count");

describe("the list", () => {
  it("starts empty", async () => {
    const endpoint = await newEndpoint();
    expect([await pagesOf(endpoint), await countOf(endpoint)]).toEqual([[[]], "0"]);
  });

  it("gives a hundred at a time, newest first, and the total", async () => {
    const endpoint = await endpointWith(130);
    expect(await pagesOf(endpoint)).toEqual([range(31, 130).reverse(), range(1, 30).reverse()]);
    expect(await countOf(endpoint)).toBe("130");
  });

  it.each([
    ["?limit=3", "6,5,4 3,2,1"],
    ["?before=3", "2,1"],
    ["?after=4", "6,5"],
    ["?after=1&before=6&limit=3&view=summary", "5,4,3 2"],
    ["?after=6", ""],
    ["?before=0", ""],
  ])("pages %s as %j", async (query, expected) => {
    expect((await pagesOf(await endpointWith(6), query)).join(" ")).toBe(expected);
  });

  it("has a summary view, with no headers or body", async () => {
    const endpoint = await endpointWith(2, '{"a":1}');
    const [summary] = await endpoint.read("requests/?view=summary");
    expect(requestSummarySchema.strict().parse(summary)).toMatchObject({ seq: 2, preview: '{"a":1}', body_size: 7 });
    expect(await endpoint.read("requests/2/")).toMatchObject(summary);
  });

  it("ends a heavy page early, and loses nothing", async () => {
    const endpoint = await endpointWith(140, "x".repeat(65_536));
    const pages = await pagesOf(endpoint, "?limit=1000");
    expect([pages.length, pages.flat()]).toEqual([2, range(1, 140).reverse()]);
    expect(await pagesOf(endpoint, "?limit=1000&view=summary")).toHaveLength(1);
  });

  it("does not fetch a body that it omits", async () => {
    const endpoint = await endpointWith(2, "x".repeat(65_537));
    expect(await findRequest(database(env), endpoint.id, "1", "full")).toMatchObject({ body: "", body_size: 65_537 });
  });

  it.each([
    ...["0", "1001", "ten", "", "1.5", "1e2"].map((limit) => [`limit=${limit}`, "a whole number from 1 to 1000"]),
    ["before=-1", "The query parameter before"],
    ["after=99999999999999999999", "The query parameter after"],
    ["view=all", "The query parameter view"],
    ["subject=", "The query parameter subject"],
    ["sort=old", "This server has no query parameter named sort."],
  ])("refuses ?%s", async (query, sentence) => {
    const endpoint = await newEndpoint();
    expect(await refusal(endpoint.api(`requests/?${query}`), 400, "invalid_query")).toContain(sentence);
  });
});

describe("one request", () => {
  it("is found by its seq or its UUID, with or without a final slash", async () => {
    const endpoint = await newEndpoint();
    const request = await endpoint.capture("{}");
    for (const id of ["1", "1/", request.id, request.id.toUpperCase()]) {
      expect(await endpoint.read(`requests/${id}`)).toEqual(request);
    }
  });

  it("is not found through another endpoint, or by a malformed id", async () => {
    const [endpoint, other] = [await newEndpoint(), await newEndpoint()];
    const { id } = await other.capture("{}");
    for (const wrong of [id, "1", "9".repeat(30), "%zz", "'%20OR%201"]) {
      await refusal(endpoint.api(`requests/${wrong}/`), 404, "request_not_found");
      await refusal(endpoint.api(`requests/${wrong}/body`), 404, "request_not_found");
      await refusal(endpoint.api(`requests/${wrong}/`, { method: "DELETE" }), 404, "request_not_found");
    }
    expect([await countOf(endpoint), await countOf(other)]).toEqual(["0", "1"]);
  });

  it.each(["GET", "HEAD"])("gives its body to %s as a download that no browser renders", async (method) => {
    const endpoint = await newEndpoint();
    await endpoint.send("<script>go()</script>", { headers: { "content-type": "text/html" } });
    const response = await endpoint.api("requests/1/body/", { method });
    expect(String(Buffer.from(await response.arrayBuffer()))).toBe(method === "GET" ? "<script>go()</script>" : "");
    expect(Object.fromEntries(response.headers)).toMatchObject({
      "content-type": "application/octet-stream",
      "content-length": "21",
      "content-disposition": 'attachment; filename="request-1.bin"',
      "content-security-policy": expect.stringContaining("sandbox"),
      "x-content-type-options": "nosniff",
      "cache-control": "no-store",
    });
  });

  it("is deleted once, and its seq is not used again", async () => {
    const endpoint = await endpointWith(3);
    const answers = await Promise.all([1, 2].map(() => endpoint.api("requests/3/", { method: "DELETE" })));
    expect(answers.map(({ status }) => status).sort()).toEqual([204, 404]);
    await endpoint.send("{}");
    expect([await pagesOf(endpoint), await countOf(endpoint)]).toEqual([[[4, 2, 1]], "3"]);
  });
});

describe("clearing", () => {
  it("works on an empty endpoint", async () => {
    expect((await (await newEndpoint()).api("requests/", { method: "DELETE" })).status).toBe(204);
  });

  it("works in slices, and spares what arrives meanwhile and other endpoints", async () => {
    const [endpoint, other] = [await endpointWith(2100), await endpointWith(2)];
    const HUBS = hubsWith(async (run, method) => {
      if (method === "clearSlice") await endpoint.send("{}");
      return run();
    });
    expect((await endpoint.api("requests/", { method: "DELETE", bindings: { HUBS } })).status).toBe(204);
    expect([await pagesOf(endpoint), await countOf(endpoint)]).toEqual([[[2103, 2102, 2101]], "3"]);
    expect(await pagesOf(other)).toEqual([[2, 1]]);
  });

  it("that fails half way says so, and leaves a true count", async () => {
    const endpoint = await endpointWith(1005);
    watchLog();
    let calls = 0;
    const HUBS = hubsWith((run, method) =>
      method === "clearSlice" && ++calls === 2 ? Promise.reject(new Error("away")) : run(),
    );
    await refusal(endpoint.api("requests/", { method: "DELETE", bindings: { HUBS } }), 503, "unavailable");
    expect([await pagesOf(endpoint), await countOf(endpoint)]).toEqual([[range(1001, 1005).reverse()], "5"]);
  });
});
