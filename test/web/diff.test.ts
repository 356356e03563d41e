import { expect, test } from "vitest";
import { page } from "vitest/browser";
import { newEndpoint, openWith } from "./support/app.tsx";
import {
  button,
  choose,
  clipboard,
  copied,
  entry,
  lacks,
  region,
  rowsOf,
  sees,
  showsRequest,
  tab,
} from "./support/screen.ts";

const filler = (count) => Object.fromEntries(Array.from({ length: count }, (_, n) => [`k${n}`, n]));
const selected = (name) => expect.element(tab(name)).toHaveAttribute("aria-selected", "true");

test("the first request shows its detail and explains its Diff tab, and the second shows a diff", async () => {
  const endpoint = await openWith({ n: 1 });
  await selected("Detail");
  await endpoint.send({ n: 2 });
  await selected("Diff");
  await entry(1).click();
  await tab("Diff").click();
  await sees("A diff needs a second request.");
});

test("the choice of Detail holds as the selection moves", async () => {
  await openWith({ n: 1 }, { n: 2 }, { n: 3 });
  await tab("Detail").click();
  await entry(2).click();
  await showsRequest(2);
  await selected("Detail");
});

test("changes are listed above two aligned columns, marked down to the character", async () => {
  await openWith({ amount: 1200, draft: true, id: 1 }, { amount: 1500, id: 1, paid_at: 1767277925 });
  await sees("1 changed · 1 added · 1 removed");
  await expect
    .poll(() => rowsOf("Changes"))
    .toEqual(["~ amount 1200 → 1500", "− draft true", "+ paid_at 1767277925 (2026-01-01 14:32:05)"]);
  await expect
    .poll(() => rowsOf("Both bodies"))
    .toEqual([
      "1 { 1 {",
      '2 − "amount": 1200, 2 + "amount": 1500,',
      '3 − "draft": true,',
      '4 "id": 1 3 "id": 1,',
      '4 + "paid_at": 1767277925',
      "5 } 5 }",
    ]);
  const marks = region("Both bodies").element().querySelectorAll("mark");
  expect([...marks].map((mark) => mark.textContent)).toEqual(["2", "5"]);
  await button("Copy path paid_at").click();
  await copied().toBe("paid_at");
});

test("long unchanged stretches are folded until opened, and a path leads to its row", async () => {
  await openWith({ ...filler(200), last: "old" }, { ...filler(200), last: "new" });
  await page.getByRole("button", { name: /198 unchanged lines/ }).click();
  await sees('"k0": 0');
  await lacks('"last"');
  await button("last").click();
  await expect.element(region("Both bodies").getByText("new")).toBeInViewport();
});

test("equal bodies say so", async () => {
  await openWith({ a: 1, b: 2 }, { b: 2, a: 1 });
  await sees("No changes in the body");
});

test("method, path, query and header changes have a collapsed section, with credentials masked", async () => {
  const endpoint = await newEndpoint();
  await endpoint.send({}, { path: "a?old=1", headers: { authorization: "Bearer s3cret-1" } });
  await endpoint.send({}, { path: "b?new=1", method: "PUT", headers: { authorization: "Bearer s3cret-2" } });
  endpoint.open();
  await sees("method, path, ?old, ?new, authorization");
  await lacks("POST → PUT");
  await page.getByText("Show changes outside the body").click();
  await sees("POST → PUT");
  expect(document.body.innerHTML).not.toContain("s3cret");
  await button("Reveal authorization").click();
  await sees("Bearer s3cret-1 → Bearer s3cret-2");
});

test("large bodies are compared off the page's thread, and the rows stop at their limit", async () => {
  await openWith({ n: 1, zeros: Array(800_000).fill(0) }, { n: 2, zeros: Array(800_000).fill(0) });
  await expect.poll(() => rowsOf("Changes")).toEqual(["~ n 1 → 2"]);
  await sees("Only the first 800,000 lines are drawn.");
});

test("at 390 px the diff is one column and nothing overflows", async () => {
  await openWith(
    { url: `https://example.com/${"a".repeat(200)}`, n: 1 },
    { url: `https://example.com/${"a".repeat(200)}`, n: 2 },
  );
  await sees("1 changed");
  await page.viewport(390, 800);
  await expect.poll(() => rowsOf("Both bodies")[0]).toBe("1 {");
  expect(rowsOf("Both bodies")[2]).toBe('3 − "n": 1 3 + "n": 2');
  expect(document.documentElement.scrollWidth).toBeLessThanOrEqual(390);
});

test("array items are matched, and a move is marked in words as well as colour", async () => {
  const item = (sku, n) => ({ sku, n });
  await openWith({ l: [item("A", 1), item("B", 1), item("C", 1)] }, { l: [item("C", 2), item("A", 1), item("B", 1)] });
  await expect.poll(() => rowsOf("Changes")).toEqual(['↕ l[0] moved from [2] {"sku":"C","n":2}', "~ l[0].n 1 → 2"]);
  await expect.poll(() => rowsOf("Both bodies")).toContain("3 ↕ { 3 ↕ { moved from [2]");
});

test("text is compared by line, and a change of kind or a duplicate key is remarked on", async () => {
  const endpoint = await openWith("one\ntwo", "one\n2");
  await expect.poll(() => rowsOf("Changes")).toEqual(['~ line 2 "two" → "2"']);
  await endpoint.send('{"a":1,"a":2}');
  await sees("The body was text and is now JSON.");
  await sees("The new body has duplicate keys: a.");
});

test("a diff copies as text, and as a JSON Patch that leaves nothing out", async () => {
  const endpoint = await newEndpoint({ ignore_paths: ["id"] });
  for (const n of [1, 2]) await endpoint.send({ id: n, n });
  endpoint.open();
  await choose("Copy as", "Copy the diff as text");
  await copied().toBe("~ n: 1 → 2\n1 changed · 1 ignored");
  await choose("Copy as", "Copy the diff as JSON Patch");
  await copied().toContain('"op"');
  expect(JSON.parse(clipboard()).map(({ path }) => path)).toEqual(["/id", "/n"]);
});
