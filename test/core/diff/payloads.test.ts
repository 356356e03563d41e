import { createRequire } from "node:module";
import jsonPatch from "fast-json-patch";
import { expect, test } from "vitest";
import { diff, toJsonPatch } from "../../../core/index.ts";
import { sketch } from "./sketch.ts";

const line = (id, plan, quantity) => ({ id, object: "line_item", currency: "eur", price: { id: plan }, quantity });
const block = (block_id, text) => ({ type: "section", block_id, text: { type: "mrkdwn", text } });
const edge = (cursor, id, n) => ({ cursor, node: { id, comments: n, votes: n } });
const service = (name, n) => ({ name, cpu: n, memory: n, restarts: n });
const cartLine = (productId, n) => ({ productId, quantity: n, total: n * 10, grams: n * 5 });
const member = (user_id, name, n) => ({ user_id, name, posts: n, likes: n });
const message = (id, total) => ({ id, body: JSON.stringify({ order: 7, shop: "a", paid: true, total }) });
const changed = (item, ...keys) => keys.map((key) => `changed [${item}].${key}`);
const removed = (...items) => items.map((item) => `removed [${item}]`);

test.each([
  [
    "invoice lines under new ids follow their plan",
    [line("il_1", "base", 1), line("il_2", "seat", 3)],
    [line("il_3", "seat", 4)],
    ["removed [0]", "changed [0].id", "changed [0].quantity"],
  ],
  [
    "chat blocks under new ids follow their text",
    [block("a", "Deploying"), block("b", "By CI")],
    [block("c", "Deploying"), block("d", "Took 3 min"), block("e", "By CI")],
    ["changed [0].block_id", "added [1]", "changed [2].block_id"],
  ],
  [
    "edges follow their node's id, whatever else trades places",
    [edge("c1", "A", 1), edge("c2", "B", 2)],
    [edge("c1", "B", 1), edge("c2", "A", 2)],
    ["moved [0] from [1]", ...[0, 1].flatMap((at) => changed(at, "cursor", "node.comments", "node.votes"))],
  ],
  [
    "named items that trade their figures were not renamed",
    [service("api", 1), service("db", 2)],
    [service("api", 2), service("db", 1)],
    [0, 1].flatMap((at) => changed(at, "cpu", "memory", "restarts")),
  ],
  [
    "nor did cart lines trade their products",
    [cartLine(1, 1), cartLine(2, 2)],
    [cartLine(1, 2), cartLine(2, 1)],
    [0, 1].flatMap((at) => changed(at, "quantity", "total", "grams")),
  ],
  [
    "of two names, the one that carries over serves",
    [{ name: "a", login: "x", n: 1, m: 1 }, 0],
    [{ name: "b", login: "x", n: 2, m: 2 }, 0],
    changed(0, "name", "n", "m"),
  ],
  [
    "a reference wins where it explains more than likeness",
    [{ code: "A", n: 1, m: 1 }, "between", { code: "B", n: 2, m: 2 }],
    [{ code: "A", n: 3, m: 3 }, "between", { code: "B", n: 4, m: 4 }],
    [...changed(0, "n", "m"), ...changed(2, "n", "m")],
  ],
  [
    "and loses where it explains less",
    [
      { tax_code: "A", n: 1, m: 1, k: 1 },
      { tax_code: "B", n: 2, m: 2, k: 2 },
    ],
    [
      { tax_code: "B", n: 1, m: 1, k: 1 },
      { tax_code: "A", n: 2, m: 2, k: 2 },
    ],
    [...changed(0, "tax_code"), ...changed(1, "tax_code")],
  ],
  [
    "an id that pairs more than the name does is preferred",
    [member(1, "old", 1), member(2, "same", 2)],
    [member(3, "other", 3), member(1, "new", 4), member(2, "same", 5)],
    ["added [0]", ...changed(1, "name", "posts", "likes"), ...changed(2, "posts", "likes")],
  ],
  [
    "a price that recurs is no identity",
    [{ what: "hat", colour: "red", each: "5.00" }, 0],
    [{ what: "mug", colour: "blue", each: "5.00" }, 0],
    ["removed [0]", "added [0]"],
  ],
  [
    "nor is a status, or a large amount",
    [{ status: "open", amount_cents: 250_000, a: 1, b: 1, c: 1 }, 0],
    [{ status: "open", amount_cents: 250_000, a: 2, b: 2, c: 2 }, 0],
    ["removed [0]", "added [0]"],
  ],
  [
    "a batch of one stays one item when it gains a field",
    [{ time: 1, size: 2, etag: "a" }],
    [{ time: 2, size: 3, etag: "b", version: 1 }],
    [...changed(0, "time", "size", "etag"), "added [0].version"],
  ],
  [
    "queue messages are alike by the JSON in their bodies",
    [message("m1", 5)],
    [message("m2", 6)],
    ["changed [0].id", "changed [0].body.total"],
  ],
  [
    "so are strings that hold JSON",
    ['{"id":1,"v":1}', '{"id":2,"v":2}'],
    ['{"id":2,"v":3}'],
    ["removed [0]", "changed [0].v"],
  ],
  [
    "an id is found though the first items lack it",
    [{}, {}, {}, {}, ...[1, 2, 3, 4].map((id) => ({ id, a: id, b: id }))],
    [{ id: 1, a: 9, b: 9 }],
    [...removed(0, 1, 2, 3), ...changed(0, "a", "b"), ...removed(5, 6, 7)],
  ],
])("%s", (_name, a, b, expected) => {
  expect(sketch(a, b)).toEqual(expected);
});

test("the patch turns each of GitHub's example payloads into the next", () => {
  const payloads = createRequire(import.meta.url)("@octokit/webhooks-examples").flatMap(({ examples }) => examples);
  expect(payloads.length).toBeGreaterThan(300);
  payloads.slice(1).forEach((after, at) => {
    const patch = structuredClone(toJsonPatch(payloads[at], after));
    expect(jsonPatch.applyPatch(structuredClone(payloads[at]), patch, true).newDocument).toEqual(after);
  });
});

test("a value too deep to compare is refused in words", () => {
  const nested = (leaf) => JSON.parse(`${"[".repeat(100_000)}${leaf}${"]".repeat(100_000)}`);
  expect(() => diff(nested(1), nested(2))).toThrow("nested more than 512 levels deep");
});
