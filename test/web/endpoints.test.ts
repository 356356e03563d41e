import { expect, test, vi } from "vitest";
import { page, userEvent } from "vitest/browser";
import { intercept, newEndpoint, openApp, stored } from "./support/app.tsx";
import { button, choose, copied, lacks, listed, rowsOf, sees, tab } from "./support/screen.ts";

const STARTED = "Send a request to get started";
const slugs = () => stored().endpoints.map(({ slug }) => slug);

test("/ creates exactly one endpoint, with a loading state, and opens that one from then on", async () => {
  const { promise, resolve } = Promise.withResolvers();
  intercept(/^POST .*\/endpoints\/$/, (pass) => promise.then(pass));
  openApp("/");
  await sees("Creating your endpoint…");
  openApp("/");
  resolve();
  await sees(STARTED);
  openApp("/");
  await sees(STARTED);
  expect(stored()).toEqual({
    version: 1,
    current: location.pathname.slice(1),
    endpoints: [{ slug: location.pathname.slice(1), key: expect.any(String) }],
  });
});

test("a failure to create one is explained and can be retried", async () => {
  const restore = intercept(/^POST/);
  openApp("/");
  await sees("Could not create an endpoint. The server at");
  restore();
  await button("Try again").click();
  await sees(STARTED);
});

test("corrupt storage is started afresh", async () => {
  localStorage.setItem("hookdiff.endpoints", '{"endpoints":7}');
  openApp("/");
  await sees(STARTED);
  expect(slugs()).toHaveLength(1);
});

test("with storage blocked, the page still holds the key", async () => {
  for (const method of ["getItem", "setItem"]) {
    vi.spyOn(Storage.prototype, method).mockImplementation(() => {
      throw new DOMException("Denied", "SecurityError");
    });
  }
  openApp("/");
  await choose("Key and forward command", "Copy the key");
  await sees("Copied!");
});

test("opening a link creates nothing, and the endpoint is remembered without a key", async () => {
  const endpoint = await newEndpoint({ remembered: false, name: "theirs" });
  endpoint.open();
  await sees(STARTED);
  expect(stored().endpoints).toEqual([{ slug: endpoint.slug, name: "theirs" }]);
  expect(document.title).toBe("theirs · hookdiff");
});

test("the header copies the hook URL, the key and a forward command", async () => {
  const { url, key, open } = await newEndpoint();
  open();
  await page.getByRole("banner").getByRole("button", { name: "Copy the hook URL" }).click();
  await sees("Copied!");
  await copied().toBe(url);
  await choose("Key and forward command", "Copy the key");
  await copied().toBe(key);
  await choose("Key and forward command", "Copy the forward command");
  await copied().toBe(`hookdiff forward ${url} --key ${key} --to http://localhost:3000`);
});

test("a copy that the browser refuses says so", async () => {
  (await newEndpoint()).open();
  vi.spyOn(navigator, "clipboard", "get").mockReturnValue(undefined);
  await button("Copy the snippet").click();
  await sees("Could not copy. The browser offers its clipboard only");
  await button("Dismiss").click();
  await lacks("Could not copy");
});

test("the empty state has a snippet for each language", async () => {
  const { url, open } = await newEndpoint();
  open();
  await tab("curl").click();
  for (const start of ["curl ", "await fetch(", "import json"]) {
    await sees(start);
    expect(document.querySelector("pre").textContent).toContain(url);
    await userEvent.keyboard("{ArrowRight}");
  }
  await button("Copy the snippet").click();
  await copied().toBe(document.querySelector("pre").textContent);
});

test("the sample events show a diff", async () => {
  (await newEndpoint()).open();
  await button("Send two sample events").click();
  await expect.poll(listed).toEqual([2, 1]);
  await expect.poll(() => rowsOf("Changes").join()).toContain('"open" → "paid"');
});

test("New endpoint makes another, and the switcher leads back by keyboard", async () => {
  const first = await newEndpoint();
  first.open();
  await sees(STARTED);
  await button("New endpoint").click();
  await expect.poll(slugs).toEqual([expect.any(String), first.slug]);
  await sees(`/hooks/${slugs()[0]}/`);
  await button(slugs()[0]).click();
  await expect.element(page.getByRole("menuitem", { name: slugs()[0] })).toHaveFocus();
  await userEvent.keyboard("{ArrowDown}{Enter}");
  await sees(first.url);
  expect(stored().current).toBe(first.slug);
});

test("the first snippet and the samples go where the endpoint takes them, and with its key", async () => {
  const endpoint = await newEndpoint({ path_prefix: "/in", require_auth: true });
  endpoint.open();
  await sees(`curl ${endpoint.url}in`);
  await sees("-H 'authorization: Bearer KEY'");
  expect(document.querySelector("header code").textContent).toBe(`${endpoint.url}in`);
  await button("Send two sample events").click();
  await expect.poll(listed).toEqual([2, 1]);
});

test("on a narrow screen, New endpoint is in the switcher", async () => {
  await page.viewport(390, 800);
  const first = await newEndpoint();
  first.open();
  await sees(STARTED);
  await choose(first.slug, "New endpoint");
  await expect.poll(slugs).toEqual([expect.any(String), first.slug]);
});

test("an endpoint made in another tab joins the switcher", async () => {
  const first = await newEndpoint();
  first.open();
  await sees(STARTED);
  const second = await newEndpoint();
  dispatchEvent(new StorageEvent("storage"));
  await choose(first.slug, second.slug);
  await sees(second.url);
});

test("a name is kept in the browser and on the server", async () => {
  const { slug, client, open } = await newEndpoint();
  open();
  await sees(STARTED);
  await choose(slug, "Name this endpoint…");
  await userEvent.keyboard("<b>jk</b>{Enter}");
  await expect.element(button("<b>jk</b>")).toBeVisible();
  expect((await client.get()).name).toBe("<b>jk</b>");
});

test("forgetting leaves the endpoint on the server, and deleting does not", async () => {
  const [kept, doomed, forgotten] = [await newEndpoint(), await newEndpoint(), await newEndpoint()];
  forgotten.open();
  await sees(forgotten.url);
  await choose(forgotten.slug, "Forget this endpoint…");
  await button("Forget").click();
  await sees(doomed.url);
  await choose(doomed.slug, "Delete this endpoint…");
  await button("Delete").click();
  await sees(kept.url);
  expect(slugs()).toEqual([kept.slug]);
  await expect(forgotten.client.get()).resolves.toMatchObject({ slug: forgotten.slug });
  await expect(doomed.client.get()).rejects.toMatchObject({ status: 404 });
});

test("an unknown endpoint says so, and offers a new one", async () => {
  openApp("/no-such-endpoint");
  await sees("There is no such endpoint");
  expect(stored()).toBeNull();
  await button("Create a new endpoint").click();
  await sees(STARTED);
});

test("the switcher of an unknown endpoint leads to the start page", async () => {
  openApp("/no-such-endpoint");
  await choose("no-such-endpoint", "Go to the start page");
  await sees(STARTED);
});

test("an endpoint deleted elsewhere says so at once, and can be forgotten", async () => {
  const { slug, client, open } = await newEndpoint();
  open();
  await sees("● Connected");
  await client.delete();
  await button("Forget this one").click();
  await sees(STARTED);
  expect(slugs()).not.toContain(slug);
});

test("an endpoint that expires says so at once, and when it is opened again", async () => {
  const { client, open } = await newEndpoint();
  open();
  await sees("● Connected");
  await client.update({ ttl_seconds: 1 });
  await sees("This endpoint has expired");
  open();
  await sees("This endpoint has expired");
});

test("an endpoint that cannot be reached can be retried", async () => {
  const { open } = await newEndpoint();
  const restore = intercept(/^GET/);
  open();
  await sees("Could not open the endpoint.");
  restore();
  await button("Try again").click();
  await sees(STARTED);
});

test("a locked endpoint asks for its key, and keeps only the right one", async () => {
  const { key, send, open } = await newEndpoint({ remembered: false, visibility: "private" });
  open();
  await sees("This endpoint is locked");
  for (const wrong of ["clé", "wrong"]) {
    await page.getByLabelText("Key", { exact: true }).fill(wrong);
    await button("Unlock").click();
    await sees("Could not unlock it.");
  }
  expect(stored()).toBeNull();
  await page.getByLabelText("Key", { exact: true }).fill(` ${key} `);
  await button("Unlock").click();
  await sees("● Connected");
  await send({});
  await expect.poll(listed).toEqual([1]);
});

test("a browser that has only the link can be given the key", async () => {
  const { key, open } = await newEndpoint({ remembered: false });
  open();
  await choose("Key and forward command", "Enter the key…");
  await button("Cancel").click();
  await choose("Key and forward command", "Enter the key…");
  await userEvent.keyboard(`${key}{Enter}`);
  await expect.poll(() => stored().endpoints[0].key).toBe(key);
});
