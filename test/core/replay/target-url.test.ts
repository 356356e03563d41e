import { expect, test } from "vitest";
import { targetUrl } from "../../../core/replay/target-url.ts";

test.each([
  ["3000", "http://localhost:3000"],
  [":3000/in?a", "http://localhost:3000/in?a"],
  ["127.0.0.1:3000", "http://127.0.0.1:3000"],
  ["https://app.example/in", "https://app.example/in"],
])("%s stands for %s", (text, url) => {
  expect(targetUrl(text)).toBe(url);
});
