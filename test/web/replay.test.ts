import { expect, test } from "vitest";
import { page } from "vitest/browser";
import { newEndpoint, stored } from "./support/app.tsx";
import { button, sees } from "./support/screen.ts";

const signature = { provider: "github", secret: "key" };
const field = (label) => page.getByRole("dialog").getByLabelText(label, { exact: true });

/** Opens the replay of one request. The target is a second endpoint, which records what it is sent. */
async function openReplay(body, headers) {
  const target = await newEndpoint({ remembered: false, signature, response: { status: 201, body: "thanks" } });
  const source = await newEndpoint({ signature });
  await source.send(body, { headers });
  source.open();
  await button("Replay").click();
  await field("To").fill(target.url);
  return { source, url: target.url, received: () => target.client.getRequest(1) };
}

test("a replay sends the exact bytes, shows the reply, and remembers its target", async () => {
  const { source, url, received } = await openReplay("one\r\ntwo");
  await field("Edit it first").click();
  await expect.element(field("Body")).toBeVisible();
  await source.send("a later one");
  await button("Send").click();
  await sees("Answered 201");
  await sees("thanks");
  expect(atob((await received()).body_base64)).toBe("one\r\ntwo");
  expect(stored().endpoints[0].replay_url).toBe(url);
  await button("Close").click();
  await expect.element(page.getByRole("dialog")).not.toBeInTheDocument();
});

test("it can be edited first, and signed afresh", async () => {
  const { received } = await openReplay({ n: 1 }, { "x-old": "1" });
  await field("Edit it first").click();
  await field("Method").fill("PUT");
  await field("Headers").fill("content-type: application/json\nX-New: 2");
  await field("Body").fill('{"n":2}');
  await field("Sign it afresh with the endpoint's secret").click();
  await button("Send").click();
  await sees("Answered 201");
  const request = await received();
  expect(request).toMatchObject({
    method: "PUT",
    body: { n: 2 },
    headers: { "x-new": "2" },
    signature: { status: "valid" },
  });
  expect(request.headers).not.toHaveProperty("x-old");
});

test("a binary body is not offered for editing, and a target that cannot be used says why", async () => {
  await openReplay(Uint8Array.of(0, 255));
  await field("Edit it first").click();
  await sees("This body is binary or large");
  await field("To").fill("ftp://localhost/");
  await button("Send").click();
  await sees("Could not replay it.");
});
