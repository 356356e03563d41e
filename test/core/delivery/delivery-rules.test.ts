import { createHmac } from "node:crypto";
import { describe, expect, it } from "vitest";
import { leadsToHook, withSubPath } from "../../../core/delivery/address.ts";
import { retryAfterMs, retryWaitMs } from "../../../core/delivery/backoff.ts";
import { afterFailure, CLOSED, patienceMs } from "../../../core/delivery/breaker.ts";
import { passesByStart } from "../../../core/delivery/partial-filter.ts";
import { hmacOf, signatureHeaders } from "../../../core/delivery/signature.ts";
import { DEFAULT_RETRY_DELAYS_SECONDS } from "../../../core/wire/limits.ts";

describe("the wait before a retry", () => {
  it.each([
    [null, 0],
    ["120", 120_000],
    ["0.5", 500],
    ["9".repeat(400), 86_400_000],
    ["Thu, 01 Jan 2026 00:01:00 GMT", 60_000],
    ["Thursday, 01-Jan-26 00:01:00 GMT", 60_000],
    ["Thu Jan  1 00:01:00 2026", 60_000],
    ["Wed, 31 Dec 2025 00:00:00 GMT", 0],
    ["Fri, 01 Jan 2027 00:00:00 GMT", 86_400_000],
    ["soon 2030", 0],
    ["Thu 99:99:99", 0],
    ["-5", 0],
  ])("reads the Retry-After %s", (header, ms) => expect(retryAfterMs(header, Date.UTC(2026, 0))).toBe(ms));

  it("adds up to a tenth, and is never shorter than the target asked", () => {
    const waits = [retryWaitMs(30, 0, 0), retryWaitMs(30, 1000, 1), retryWaitMs(30, 90_000, 1)];
    expect(waits).toEqual([30_000, 33_000, 90_000]);
  });
});

describe("a breaker", () => {
  it.each([
    [DEFAULT_RETRY_DELAYS_SECONDS, [30, 60, 120, 240, 480, 600], 224_700],
    [[3600], [60, 120, 240, 480, 600, 600], 7200],
    [[0.1, 0.1, 0.5], [0.1, 0.2, 0.4, 0.5, 0.5, 0.5], 1.4],
    [[0], Array(6).fill(0.1), 1],
    [[], Array(6).fill(1), 1],
  ])("scales its waits to the delays %j", (delays, waits, patience) => {
    let breaker = { ...CLOSED, failures: 4 };
    const seen = waits.map(() => {
      const now = breaker.open?.probeAt ?? 0;
      breaker = afterFailure(breaker, delays, now);
      return (breaker.open.probeAt - now) / 1000;
    });
    expect([seen, breaker.open.since, patienceMs(delays) / 1000]).toEqual([waits, 0, patience]);
  });
});

describe("a delivery's URL", () => {
  it.each([
    ["https://a.example/in/", "", "", "https://a.example/in/"],
    ["https://a.example/in/?k=1", "/a%2Fb/", "c=2", "https://a.example/in/a%2Fb/?k=1&c=2"],
    ["https://a.example", "//b.example/#", "?c", "https://a.example//b.example/%23??c"],
    ["https://a.example/in", "/a..b/.../%zz", "", "https://a.example/in/a..b/.../%zz"],
  ])("joins %s, %s and %s", (url, path, query, joined) => expect(withSubPath(url, { path, query })).toBe(joined));

  it.each(["/..", "/a/%2E%2e/b", "/..%2fb", "/a\\..\\b", "/..;x/b", "/%252e%252e/b", "/.\t./b"])(
    "cannot climb by %s",
    (path) => expect(withSubPath("https://a.example/in", { path, query: "" })).toBe(null),
  );

  it.each([
    ["http://hooks.example./hooks/abc", true],
    ["https://hooks.example/hooks/abc/d?e", true],
    ["https://hooks.example/hooks/abcd/", false],
    ["https://hooks.example:8443/hooks/abc/", false],
    ["https://other.example/hooks/abc/", false],
  ])("%s is the endpoint's own: %s", (url, isOwn) => {
    expect(leadsToHook(url, "https://hooks.example/hooks/abc/")).toBe(isOwn);
  });
});

it.each([
  [{ type: "a" }, true],
  [{ type: "b", later: 1 }, false],
  [{ type: "a", later: 1 }, undefined],
  [{ later: { $exists: false } }, undefined],
  [{ $or: [{ later: 1 }, { "@method": "POST" }] }, true],
  [{ $or: [{ later: 1 }, { type: "b" }] }, undefined],
  [{ $and: [{ later: 1 }, { "@method": "PUT" }] }, false],
  [{ $not: { later: 1 } }, undefined],
  [{ $not: { type: "b" } }, true],
  [{ "items[*]": 2 }, true],
  [{ "items[*]": 3 }, undefined],
])("the filter %j on the start of a body gives %s", (filter, verdict) => {
  expect(passesByStart(filter, { method: "POST", body_kind: "json" }, { type: "a", items: [1, 2] })).toBe(verdict);
});

it("signs a body in memory over its time and bytes", async () => {
  const signer = { signing: "hookdiff", secrets: ["s"], id: "d", nowMs: 5999 };
  expect(await signatureHeaders(signer, hmacOf(Buffer.from("é")))).toEqual({
    "hookdiff-delivery-id": "d",
    "hookdiff-signature": `t=5,v1=${createHmac("sha256", "s").update("5.é").digest("hex")}`,
  });
});
