import { expect } from "vitest";
import { call } from "./client.ts";

/** Follows Link to the end. */
export async function follow(endpoint, route, parameters, options = {}) {
  const pages = [];
  for (let url = `/api/endpoints/${endpoint.slug}/${route}?${new URLSearchParams(parameters)}`; url; ) {
    const response = await call(url, options);
    expect(response.status).toBe(200);
    const text = await response.text();
    const items = JSON.parse(text);
    const [total, inPart] = ["x-total-count", "x-searched-in-part"].map((name) => response.headers.get(name));
    pages.push({ text, items, seqs: items.map(({ seq }) => seq), total, inPart });
    url = response.headers.get("link")?.match(/^<(.+)>; rel="next"$/)[1];
  }
  return pages;
}
