import { expect, test } from "vitest";
import { page } from "vitest/browser";
import { openWith, watchDownloads } from "./support/app.tsx";
import { button, choose, copied, entry, rowsOf, sees, tab } from "./support/screen.ts";

const paid = (fields) => ({ type: "order.paid", ...fields });
const fields = () => rowsOf("Fields").map((row) => row.replace(/ · .*/, ""));

test("a request that adds, drops or retypes a field is flagged in the list and explained", async () => {
  const usual = Array(5).fill(paid({ total: 1, note: "x" }));
  await openWith(...usual, paid({ total: "1", coupon: "A" }));
  await expect.element(entry(6).getByRole("img", { name: "Shape drift" })).toBeVisible();
  expect(entry(5).getByRole("img").query()).toBeNull();
  await page.getByText("Show shape drift").click();
  await sees("string, and was always number");
  await sees("missing, and was always there");
  await sees("never seen before");
});

test("the shape view has each field's types, presence and first request, and follows arrivals", async () => {
  const endpoint = await openWith({ type: "ping" }, paid({ total: 1 }));
  await tab("Shape").click();
  await sees("Learned from 1 request");
  await endpoint.send(paid({ total: null, coupon: "A" }));
  await expect.poll(fields).toContain("coupon string 50% #3");
  expect(fields().find((row) => row.startsWith("total"))).toMatch(/^total (number \| null|null \| number) 100% #2$/);
  await page.getByLabelText("Event type").selectOptions("ping");
  await expect.poll(fields).toContain("type string 100% #1");
});

test("a shape exports as JSON Schema and as TypeScript", async () => {
  const files = watchDownloads();
  (await openWith(paid({ total: 1 }))).open("?view=shape");
  await choose("Export", "Copy TypeScript types");
  await copied().toContain("total: number");
  await choose("Export", "Download JSON Schema");
  await expect.poll(() => files[0]?.name).toBe("order.paid.schema.json");
  expect(JSON.parse(String.fromCharCode(...files[0].bytes)).required).toContain("total");
});

test("shapes can be forgotten, after asking", async () => {
  (await openWith(paid({}))).open("?view=shape");
  await button("Start again").click();
  await button("Forget").click();
  await sees("No shape yet");
});

test("a shape with more fields than are learned says so", async () => {
  const word = (n) => n.toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[digit]);
  const group = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, n) => [word(n), make(n)]));
  (await openWith(group(20, () => group(20, () => group(20, (n) => n))))).open("?view=shape");
  await sees("more fields than are learned");
});
