import { expect, onTestFinished } from "vitest";

/** Opens the stream, and waits until it has joined the hub. */
export async function listen(endpoint, query = "", options = {}) {
  const response = await endpoint.api(`stream/${query}`, options);
  expect(response.status).toBe(200);
  const reader = response.body.getReader();
  onTestFinished(() => reader.cancel());
  /** The next block of lines, or undefined at the end. */
  const next = async () => {
    const { value } = await reader.read();
    return value && String(Buffer.from(value)).replace(/\n\n$/, "");
  };
  /** The next events, each as its id and type. */
  async function events(count) {
    const found = [];
    while (found.length < count) {
      const [, id, data] = /^(?:id: (\d+)\n)?data: (.*)$|^:/.exec(await next());
      if (data) found.push([id, JSON.parse(data).type].join(" ").trim());
    }
    return found;
  }
  return { response, reader, next, events, opening: [await next(), await next()] };
}
