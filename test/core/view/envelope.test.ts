import { expect, test } from "vitest";
import { fieldPairs } from "../../../core/body/fields.ts";
import { compareEnvelopes, isCredential } from "../../../core/view/envelope.ts";

const request = (overrides) => ({ method: "POST", path: "/", query_params: {}, headers: {}, ...overrides });

test.each([
  ...["authorization", "Proxy-Authorization", "cookie", "x-api-key", "apikey", "api_key", "x-gitlab-token"],
  ...["access_token", "client_secret", "password", "key", "x-auth", "code", "sig", "x-session-id"],
])("%s is a credential", (name) => {
  expect(isCredential(name)).toBe(true);
});

test.each(["content-type", "idempotency-key", "x-github-event", "author", "monkey", "zip_code"])(
  "%s is not",
  (name) => {
    expect(isCredential(name)).toBe(false);
  },
);

test("a repeated field gives a pair for each value", () => {
  expect(fieldPairs({ a: ["1", "2"], b: "3" }).map((pair) => pair.join("="))).toEqual(["a=1", "a=2", "b=3"]);
});

test("method, path, query and header changes are listed in that order", () => {
  const before = request({ path: "", query_params: { tag: ["a", "b"] }, headers: { same: "1", gone: "x" } });
  const after = request({
    method: "PUT",
    path: "/v2",
    query_params: { tag: "a" },
    headers: { same: "1", constructor: "" },
  });
  expect(compareEnvelopes(before, after)).toEqual([
    { part: "method", before: "POST", after: "PUT" },
    { part: "path", before: "/", after: "/v2" },
    { part: "query", name: "tag", before: '["a","b"]', after: "a" },
    { part: "header", name: "gone", before: "x" },
    { part: "header", name: "constructor", after: "" },
  ]);
});

test("no path and a lone slash are the same", () => {
  expect(compareEnvelopes(request({}), request({ path: "" }))).toEqual([]);
});
