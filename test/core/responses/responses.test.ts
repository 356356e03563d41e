import { expect, test } from "vitest";
import { parseJson } from "../../../core/json/parse.ts";
import { configuredAnswer } from "../../../core/responses/configured.ts";
import { guardHeaders } from "../../../core/responses/guard.ts";
import { checkTemplate } from "../../../core/responses/template.ts";

const ENVELOPE = {
  method: "POST",
  query: "a=1&a=2",
  headers: { "x-id": "h" },
  subject: { id: "s" },
  signature: { status: "valid" },
};
const DOCUMENT = parseJson('{"n":12345678901234567890,"t":"\\"<&\\u0000 {{n}}","o":{"a":[1]}}');

const fill = (body, type, document = DOCUMENT) =>
  configuredAnswer({ body, headers: type && { "Content-Type": type } }, ENVELOPE, document).body;

test.each([
  ['{"a":{"n":{{n}}}}', undefined, '{"a":{"n":12345678901234567890}}'],
  [
    '[{{t}},"\\"{{ t }}","{{o}}",{{no}},"{{no}}"]',
    undefined,
    '["\\"<&\\u0000 {{n}}","\\"\\"<&\\u0000 {{n}}","{\\"a\\":[1]}",null,""]',
  ],
  ["<a>{{t}}</a>", "text/xml; charset=utf-8", "<a>&#34;&#60;&#38;\ufffd {{n}}</a>"],
  ["a={{t}}", "application/x-www-form-urlencoded", "a=%22%3C%26%00+%7B%7Bn%7D%7D"],
  ["{{t}}{{o.a[0]}}", undefined, '"<&\0 {{n}}1'],
  [
    "{{@method}} {{@headers.X-Id}} {{@query.a}} {{@subject}} {{@signature}}{{@headers.constructor}}",
    undefined,
    "POST h 1 s valid",
  ],
])("%s as %s is filled in and escaped", (body, type, expected) => expect(fill(body, type)).toBe(expected));

test("a sender cannot multiply a large value", () => {
  expect(fill("{{a}}{{a}}{{a}}", undefined, { a: "x".repeat(500_000) })).toHaveLength(1_000_000);
  expect(() => checkTemplate("{{a}}".repeat(33))).toThrow("32 placeholders");
});

test("no header that acts on the origin passes", () => {
  const names = `Set-Cookie Refresh Clear-Site-Data Service-Worker-Allowed Strict-Transport-Security Alt-Svc Link NEL
    Access-Control-Allow-Origin Content-Security-Policy X-Content-Type-Options Cache-Control Transfer-Encoding`;
  const headers = Object.fromEntries([...names.split(/\s+/), "Retry-After"].map((name) => [name, "1"]));
  expect(guardHeaders(headers)).toEqual({ "retry-after": "1", "content-type": "text/plain; charset=utf-8" });
});

test.each([
  ["application/x-JavaScript", false],
  ["text/plain, text/ecmascript", false],
  ["text/css;a=b", false],
  [" ", false],
  ["application/vnd.subscription+json", true],
  ["text/xml", true],
])("the type %j is kept: %s", (type, isKept) => {
  expect(guardHeaders({ "Content-Type": type })["content-type"]).toBe(isKept ? type : "text/plain; charset=utf-8");
});
