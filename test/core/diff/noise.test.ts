import { expect, test } from "vitest";
import { findNoise } from "../../../core/diff/noise.ts";

const series = (count, make) => findNoise(Array.from({ length: count }, (_, n) => make(n)));

test("ids and times are noise after three requests, in every item of an array", () => {
  const event = (n) => ({
    id: n,
    eventId: n,
    when: `2026-01-01T00:00:0${n}Z`,
    total: n,
    l: ["A", "B"].map((sku) => ({ sku, ts: n })),
  });
  expect(series(3, event)).toEqual(["id", "eventId", "when", "l[*].ts"]);
  expect(series(2, event)).toEqual([]);
});

test("any other field takes five", () => {
  expect([4, 5].map((count) => series(count, (n) => ({ trace: `t${n}` })))).toEqual([[], ["trace"]]);
});

test("an amount is never noise, but a Unix time is, under any name", () => {
  expect(series(10, (n) => ({ total: n * 100, price: `${n}.99`, sent: 1767277925 + n }))).toEqual(["sent"]);
});

test("one quiet request in ten does not clear a path, but half do", () => {
  expect(series(10, (n) => ({ a_id: Math.max(n, 1), b_id: n >> 1 }))).toEqual(["a_id"]);
});

test("a value that goes back and forth is not noise", () => {
  expect(series(10, (n) => ({ status: n % 2 ? "open" : "paid" }))).toEqual([]);
});

test("the whole body and fields that come and go are never suggested", () => {
  expect(series(6, (n) => n)).toEqual([]);
  expect(series(6, (n) => ({ [`k${n}`]: 1, id: n % 2 ? { n } : [n] }))).toEqual([]);
});
