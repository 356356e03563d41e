import { env } from "cloudflare:workers";
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, it } from "vitest";
import { fill, MIB, newEndpoint, range, refusal } from "./support/client.ts";
import { follow } from "./support/pages.ts";

const search = (endpoint, parameters, options) =>
  follow(endpoint, "requests", { view: "summary", ...parameters }, options);
const gzip = { headers: { "content-encoding": "gzip" } };
const LONG = "a long sentence, ".repeat(200);

describe("a search", () => {
  let endpoint;
  beforeAll(async () => {
    endpoint = await newEndpoint();
    const hooks = {
      1: ['{"type":"order.paid","total":150,"note":"50%_off"}'],
      2: ['{"type":"order.lost","total":9007199254740993,"note":"50 a off"}', { method: "PUT" }],
      3: [String.raw`{"type":"\u006frder.sent","url":"http:\/\/caf\u00e9"}`],
      4: [gzipSync('{"note":"Squeezed"}'), gzip],
      5: [Buffer.from('{"note":"Wide"}', "utf16le")],
      6: ["total=200&note=two+words", { headers: { "content-type": "application/x-www-form-urlencoded" } }],
      7: [undefined, { suffix: "sub/way?to=%41nn" }],
      8: [undefined, { suffix: "?by=road", headers: { "x-trace": 'Say "hi"' } }],
      9: ['{"action":"opened"}', { headers: { "x-github-event": "issues" } }],
      10: [`${"-".repeat(100_000)}${LONG}end`],
      11: ["ALİ 300\u212a"],
      12: ["<order><total>101</total></order>"],
    };
    for (const [body, options] of Object.values(hooks)) await endpoint.send(body, options);
  });

  it.each([
    [{ q: "ORDER." }, [3, 2, 1]],
    [{ q: "50%_off" }, [1]],
    [{ q: "_" }, [1]],
    [{ q: "HTTP://CAFÉ" }, [3]],
    [{ q: "squeezed" }, [4]],
    [{ q: "wide" }, [5]],
    [{ q: "two words" }, [6]],
    [{ q: "/sub/" }, [7]],
    [{ q: "ann" }, [7]],
    [{ q: "by=road" }, [8]],
    [{ q: 'say "hi"' }, [8]],
    [{ q: "issues.opened" }, [9]],
    [{ q: `${LONG}END` }, [10]],
    [{ q: `${LONG}${LONG}` }, []],
    [{ q: "x".repeat(60) }, []],
    [{ q: "ali 300k" }, [11]],
    [{ q: "' OR 1 --\0" }, []],
    [{ filter: '{"type":"order.*"}' }, [3, 2, 1]],
    [{ filter: '{"**.total":{"$gt":100}}' }, [12, 6, 2, 1]],
    [{ filter: '{"total":9007199254740992}' }, []],
    [{ filter: '{"note":"Wide"}' }, [5]],
    [{ filter: '{"@method":"PUT"}' }, [2]],
    [{ filter: '{"total":{"$exists":true}}', q: "off", event_type: "order.paid" }, [1]],
  ])("%# finds its requests, and counts them", async (parameters, seqs) => {
    expect(await search(endpoint, parameters)).toMatchObject([{ seqs, total: String(seqs.length), inPart: "0" }]);
  });

  it.each([{ q: "order.lost" }, { filter: '{"@method":"PUT"}' }])("for %j gives whole requests", async (parameters) => {
    const [{ text }] = await follow(endpoint, "requests/", parameters);
    expect(text).toBe(`[${await (await endpoint.api("requests/2")).text()}]`);
  });

  it("is paged, with no total", async () => {
    expect(await search(endpoint, { q: "order.", limit: 2 })).toMatchObject([
      { seqs: [3, 2], total: null },
      { seqs: [1], total: null },
    ]);
    expect(await search(endpoint, { q: "order.", after: 1, before: 3 })).toMatchObject([{ seqs: [2], total: null }]);
    expect(await search(endpoint, { q: "order.", after: 12 })).toMatchObject([{ seqs: [] }]);
  });

  it("for no text is the plain list", async () => {
    expect((await endpoint.api("requests/?q=&limit=1")).headers.get("x-total-count")).toBe("12");
  });

  it("with a bad filter is refused", async () => {
    expect(await refusal(endpoint.api('requests/?filter={"a":{"$like":1}}'), 400, "invalid_filter")).toContain("$like");
    await refusal(endpoint.api("requests/?filter="), 400, "invalid_filter");
  });
});

it("large bodies are searched in part, and counted", async () => {
  const endpoint = await newEndpoint();
  const body = `{"first":"early","pad":"${"x".repeat(2 * MIB)}","last":"late"}`;
  await endpoint.send(body);
  await endpoint.send(gzipSync(body), gzip);
  await endpoint.send(`<a>early${"x".repeat(MIB)}</a>`);
  expect(await search(endpoint, { q: "early" })).toMatchObject([{ seqs: [3, 2, 1], inPart: "3" }]);
  expect(await search(endpoint, { q: '"late"' })).toMatchObject([{ seqs: [], inPart: "3" }]);
  expect(await search(endpoint, { filter: '{"first":"early"}' })).toMatchObject([{ seqs: [2, 1], inPart: "3" }]);
  expect(await search(endpoint, { filter: '{"@method":"POST"}' })).toMatchObject([{ seqs: [3, 2, 1], inPart: "0" }]);
});

describe("the work of one call", () => {
  async function endpointOf(count, body) {
    const endpoint = await newEndpoint();
    await endpoint.send(body);
    await fill(endpoint, count);
    // Spares the hub from learning the copies.
    await endpoint.api("shapes", { method: "DELETE" });
    return endpoint;
  }

  it("covers ten thousand requests, and beyond its bounds goes on in the next", async () => {
    const endpoint = await endpointOf(45_000, '{"n":1}');
    const rare = "UPDATE requests SET body = '{\"rare\":1}' WHERE endpoint_id = ? AND seq IN (1, 43000, 43001)";
    await env.DB.prepare(rare).bind(endpoint.id).run();
    expect(await search(endpoint, { q: "rare", before: 10_001 })).toMatchObject([{ seqs: [1] }]);

    let queries = 0;
    const DB = { prepare: (query) => ++queries && env.DB.prepare(query) };
    const pages = await search(endpoint, { q: "rare" }, { bindings: { DB } });
    expect(pages).toMatchObject([{ seqs: [43_001, 43_000], total: null }, { seqs: [1] }]);
    expect(queries).toBeLessThan(50);
  });

  it("does not hold a match back while it goes through much more", async () => {
    const endpoint = await endpointOf(50, "x".repeat(900_000));
    await env.DB.prepare("UPDATE requests SET query = 'rare' WHERE endpoint_id = ? AND seq IN (1, 50)")
      .bind(endpoint.id)
      .run();
    expect(await search(endpoint, { q: "rare" })).toMatchObject([{ seqs: [50] }, { seqs: [1] }]);
  });

  it("misses nothing where SQL lets through more than was asked for", async () => {
    const endpoint = await endpointOf(30, '{"n":1}');
    await env.DB.prepare("UPDATE requests SET body = '{\"n\":2}' WHERE endpoint_id = ? AND seq % 7 = 1")
      .bind(endpoint.id)
      .run();
    const pages = await search(endpoint, { filter: '{"n":2}', limit: 1 });
    expect(pages.map(({ seqs }) => seqs)).toEqual([[29], [22], [15], [8], [1]]);
  });

  it("is less where the filter is costly", async () => {
    const endpoint = await endpointOf(14, `{"pad":"${"x".repeat(500_000)}"}`);
    const filter = JSON.stringify({ $or: range(1, 32).map((n) => ({ n })) });
    expect(await search(endpoint, { filter })).toMatchObject([{ seqs: [] }, { seqs: [] }]);
  });

  it("ends at a heavy page", async () => {
    const pages = await search(await endpointOf(70, "x".repeat(65_536)), { q: "x", view: "full" });
    expect([pages.length, pages.flatMap(({ seqs }) => seqs)]).toEqual([2, range(1, 70).reverse()]);
  });
});
