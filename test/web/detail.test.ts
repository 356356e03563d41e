import { expect, test } from "vitest";
import { page, userEvent } from "vitest/browser";
import { intercept, newEndpoint, openWith, watchDownloads } from "./support/app.tsx";
import { button, choose, copied, lacks, region, rowsOf, sees, showsRequest, tab } from "./support/screen.ts";

const JSON_TYPE = { "content-type": "application/json" };
const EXACT = '{"2":1.50,"1":{"id":12345678901234567890,"tags":["a"]}}';

async function openOne(body, options) {
  const endpoint = await newEndpoint();
  await endpoint.send(body, options);
  endpoint.open();
  return endpoint;
}

test("JSON is pretty-printed with its digits and key order untouched, and raw is as sent", async () => {
  await openOne(EXACT, { headers: JSON_TYPE });
  await expect
    .poll(() => rowsOf("Body"))
    .toEqual([
      "1 {",
      '2 "2": 1.50,',
      '3 "1": {',
      '4 "id": 12345678901234567890,',
      '5 "tags": [',
      '6 "a"',
      "7 ]",
      "8 }",
      "9 }",
    ]);
  await tab("Raw").click();
  await expect.poll(() => rowsOf("Body")).toEqual([`1 ${EXACT}`]);
});

test("keys and values are highlighted apart, in colours that follow the theme", async () => {
  await openWith({ key: "value" });
  const colours = () =>
    ['"key"', '"value"'].map((text) => getComputedStyle(region("Body").getByText(text).element()).color);
  await expect.poll(() => new Set(colours()).size).toBe(2);
  const light = colours();
  await button("Switch to the dark theme").click();
  expect(colours().filter((colour) => light.includes(colour))).toEqual([]);
});

test("the tree folds, and copies a value or a path", async () => {
  await openOne(EXACT, { headers: JSON_TYPE });
  await tab("Tree").click();
  await button("Copy value of 1.id").click();
  await copied().toBe("12345678901234567890");
  await button("Copy path 1.tags[0]").click();
  await copied().toBe("1.tags[0]");
  await button("1 {2 keys}").click();
  await expect.poll(() => rowsOf("Body tree")).toHaveLength(3);
});

test("a form is a table", async () => {
  await openOne(new URLSearchParams("From=%2B15550100&Body=Hello+there"));
  await expect.poll(() => rowsOf("Form fields")).toEqual(["From +15550100", "Body Hello there"]);
  await button("Copy Body").click();
  await copied().toBe("Hello there");
});

test("multipart is parts that download byte for byte", async () => {
  const form = new FormData();
  form.set("note", "hello");
  form.set("file", new Blob([Uint8Array.of(0, 255, 13, 10)], { type: "image/png" }), "a.png");
  const files = watchDownloads();
  await openOne(form);
  await expect
    .poll(() => rowsOf("Parts"))
    .toEqual(["note 5 bytes hello Download", "file image/png · 4 bytes a.png Download"]);
  await button("Download file").click();
  await expect.poll(() => files).toEqual([{ name: "a.png", bytes: [0, 255, 13, 10] }]);
});

test("XML is indented", async () => {
  await openOne('<a x="1"><b>2</b></a>', { headers: { "content-type": "text/xml" } });
  await expect.poll(() => rowsOf("Body")).toEqual(['1 <a x="1">', "2 <b>2</b>", "3 </a>"]);
});

test("binary is hex, copies as Base64 and downloads unchanged", async () => {
  const files = watchDownloads();
  await openOne(Uint8Array.of(0x89, 0x50, 0, 255));
  await expect.poll(() => rowsOf("Body bytes")).toEqual(["00000000 89 50 00 ff ·P··"]);
  await choose("Copy as", "Copy the body as Base64");
  await copied().toBe("iVAA/w==");
  await choose("Copy as", "Download the body");
  await expect.poll(() => files).toEqual([{ name: "request-1.bin", bytes: [0x89, 0x50, 0, 255] }]);
});

test("a compressed body is shown decompressed", async () => {
  const gzipped = await new Response(new Blob(['{"a":1}']).stream().pipeThrough(new CompressionStream("gzip"))).bytes();
  await openOne(gzipped, { headers: { ...JSON_TYPE, "content-encoding": "gzip" } });
  await expect.poll(() => rowsOf("Body")).toEqual(["1 {", '2 "a": 1', "3 }"]);
  await sees("as gzip");
});

test("a body that cannot be decoded says why, and still shows", async () => {
  const { client } = await openOne("plain", { headers: { ...JSON_TYPE, "content-encoding": "gzip" } });
  await sees((await client.getRequest(1)).body_error);
  await tab("Hex").click();
  await sees("70 6c 61 69 6e");
});

test("a body too large to send inline is fetched, and a failure to can be retried", async () => {
  const restore = intercept(/\/body/);
  await openWith(Array.from({ length: 120_000 }, (_, n) => `item ${n}`));
  await sees("Could not show the body.");
  restore();
  await button("Try again").click();
  await sees('"item 3"');
  expect(rowsOf("Body").length).toBeLessThan(60);
  await tab("Hex").click();
  await sees("Only the first 1.0 MiB is drawn.");
});

test("a listing too long to draw says so", async () => {
  await openOne("\n".repeat(800_001), { headers: { "content-type": "text/plain" } });
  await sees("Only the first 800,000 lines are drawn.");
});

test("markup stays text, and characters that would not show are spelled out", async () => {
  await openOne("<img src=x>\u202egpj.exe", { headers: { "content-type": "text/plain" } });
  await expect.poll(() => rowsOf("Body")).toEqual(["1 <img src=x>U+202Egpj.exe"]);
  expect(document.querySelector("img")).toBeNull();
});

test("headers and query params are collapsed at first, with credentials masked until revealed", async () => {
  await openOne(
    {},
    { path: "?page=2&token=t0ps3cret", headers: { authorization: "Bearer s3cret", "x-event": "ping" } },
  );
  await sees("Show headers");
  await lacks("x-event");
  await page.getByText("Show headers").click();
  await page.getByText("Show query params").click();
  await sees("x-event");
  await expect.element(region("query params").getByText("page")).toBeVisible();
  expect(document.body.innerHTML).not.toContain("s3cret");
  await button("Reveal authorization").click();
  await sees("Bearer s3cret");
});

test("with no query and no body, there is no section for the one and a note for the other", async () => {
  await openOne(undefined, { method: "GET" });
  await sees("This request came without one.");
  await lacks("query params");
});

test("the body copies as it was sent, and the request as curl", async () => {
  const { url } = await openOne(EXACT, { headers: JSON_TYPE, path: "a?b=1" });
  await choose("Copy as", "Copy the body");
  await copied().toBe(EXACT);
  await choose("Copy as", "Copy as curl");
  await copied().toContain(`curl -X POST '${url}a?b=1'`);
  await copied().toContain(`--data-raw '${EXACT}'`);
});

test("an open Copy as menu keeps its request when another arrives, and gives the focus back", async () => {
  const endpoint = await openWith({ first: 1 });
  await sees("● Connected");
  await button("Copy as").click();
  await endpoint.send({ second: 2 });
  await showsRequest(2);
  await page.getByRole("menuitem", { name: "Copy the body" }).click();
  await copied().toBe('{"first":1}');
  await expect.element(button("Copy as")).toHaveFocus();
  await userEvent.keyboard("{Enter}");
  await expect.element(page.getByRole("menuitem").first()).toHaveFocus();
  await userEvent.keyboard("{Escape}");
  await expect.element(button("Copy as")).toHaveFocus();
});
