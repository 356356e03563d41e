import { expect, test } from "vitest";
import { ExactNumber } from "../../../core/index.ts";
import { chartOf, pointKey, pointText } from "../../../core/view/history.ts";

const point = (...values) => ({ values: values.map((value) => ({ value })) });
const places = (...points) => chartOf(points)?.marks.map(({ x, y }) => [x, y]);

test("a point reads as its values, with every digit", () => {
  expect(pointText(point("a", new ExactNumber("12345678901234567890")))).toBe('"a", 12345678901234567890');
});

test("numbers and numeric strings are charted from oldest to newest, lowest to highest", () => {
  const points = [point("20.00"), point(null), point(10), point(30)];
  expect(places(...points).join(" ")).toBe("0,1 0.5,0 1,0.5");
  expect(chartOf(points)).toMatchObject({ lowest: points[2], highest: points[3] });
});

test("a constant runs through the middle, and huge numbers stay on the chart", () => {
  expect(places(point(5), point(5)).join(" ")).toBe("0,0.5 1,0.5");
  expect(places(point(1.7e308), point(-1.7e308)).join(" ")).toBe("0,0 1,1");
});

test("one number, or a few among other values, make no chart", () => {
  expect(places(point(1))).toBeUndefined();
  expect(places(point(1), point(2), point("a"), point(""), point(1, 2))).toBeUndefined();
});

test("long values that start alike are told apart by their hashes", () => {
  const long = (sha256) => ({ values: [{ value: "start…", sha256 }] });
  expect(new Set([long("a"), long("a"), long("b"), point("start…")].map(pointKey)).size).toBe(3);
});
