import { expect, test } from "vitest";
import { page } from "vitest/browser";
import { newEndpoint, openWith } from "./support/app.tsx";
import { button, clipboard, copied, entry, lacks, region, sees } from "./support/screen.ts";
import { githubHeaders } from "./support/signing.ts";

const form = (name) => page.getByRole("form", { name });
const field = (label, within = page) => within.getByLabelText(label, { exact: true });
const save = (name) => form(name).getByRole("button", { name: "Save" }).click();
const settingOf = ({ client }, name) => expect.poll(async () => (await client.get())[name]);

async function openSettings(settings) {
  const endpoint = await newEndpoint(settings);
  endpoint.open("/settings");
  return endpoint;
}

test("setting a secret re-checks what has arrived, and each request shows its verdict and why", async () => {
  const endpoint = await newEndpoint();
  await endpoint.send("{}", { headers: await githubHeaders("key", "{}") });
  await endpoint.send("{}\n", { headers: await githubHeaders("key", "{}") });
  endpoint.open();
  await page.getByRole("link", { name: "Settings" }).click();
  await field("Provider").selectOptions("github");
  await field("Secret").fill("key ");
  await sees("It starts or ends with white space");
  await field("Secret").fill("key");
  await save("Signatures");
  await expect.element(field("Secret")).toHaveAttribute("placeholder", "Unchanged");
  await page.getByRole("link", { name: "Requests" }).click();
  await expect.element(entry(1).getByRole("img", { name: "Signed", exact: true })).toBeVisible();
  await expect.element(entry(2).getByRole("img", { name: "Invalid signature" })).toBeVisible();
  await sees("would match if the body had no final line break");
  await entry(1).click();
  await expect.element(region("Selected request").getByText("Signed", { exact: true })).toBeVisible();
});

test("verdicts that change elsewhere show at once", async () => {
  const { client } = await openWith({});
  await sees("● Connected");
  await client.update({ signature: { provider: "stripe", secret: "key" } });
  await sees("The stripe-signature header is missing.");
});

test("a rejected request says so, and without the key its reason is withheld", async () => {
  const endpoint = await newEndpoint({
    remembered: false,
    signature: { provider: "github", secret: "key", on_invalid: "reject" },
  });
  await fetch(endpoint.url, { method: "POST", body: "{}" });
  endpoint.open();
  await sees("The reason is shown to those with the endpoint's key. It is kept here, and is never forwarded.");
  await sees("Answered 401");
  await expect.element(button("Replay")).toBeDisabled();
  await page.getByRole("link", { name: "Settings" }).click();
  await page.getByPlaceholder("Key").fill(endpoint.key);
  await button("Unlock").click();
  await expect.element(field("Provider")).toHaveValue("github");
});

test("a generated secret is shown once, and the old one can overlap with it", async () => {
  const endpoint = await openSettings({ signature: { provider: "github", secret: "old" } });
  await field("Generate one").click();
  await field("Accept the old one too, for 24 hours").click();
  await field("Accept the old one too, for 24 hours").click();
  await save("Signatures");
  await button("Copy the secret").click();
  await copied().toMatch(/^[\da-f]{64}$/);
  const secret = clipboard();
  await button("Close").click();
  await lacks(secret);
  await sees("The one before it works until");
  for (const key of ["old", secret]) await endpoint.send("{}", { headers: await githubHeaders(key, "{}") });
  expect((await endpoint.client.listSummaries()).items.map(({ signature }) => signature.status)).toEqual([
    "valid",
    "valid",
  ]);
});

test("a generic HMAC and a signed URL can be set, and checking turned off", async () => {
  const endpoint = await openSettings();
  await field("Provider").selectOptions("generic");
  await field("Secret").fill("key");
  await field("Header").fill("X-Sig");
  await field("Encoding").selectOptions("base64");
  await field("When a request fails the check").selectOptions("reject");
  await save("Signatures");
  await settingOf(endpoint, "signature").toMatchObject({
    provider: "generic",
    header: "x-sig",
    encoding: "base64",
    on_invalid: "reject",
  });
  await field("Provider").selectOptions("square");
  await field("Secret").fill("key");
  await field("The URL as the provider knows it").fill("https://shop.example/in");
  await save("Signatures");
  await settingOf(endpoint, "signature").toMatchObject({ provider: "square", url: "https://shop.example/in" });
  await field("Provider").selectOptions("none");
  await save("Signatures");
  await settingOf(endpoint, "signature").toBeNull();
});

test("a refusal is shown beside the form, which keeps what was typed", async () => {
  await openSettings();
  await field("Provider").selectOptions("discord");
  await field("Public key").fill("abc");
  await save("Signatures");
  await sees("64 hex digits");
  await expect.element(field("Public key")).toHaveValue("abc");
});

test("visibility, handshakes and JSON only are saved together", async () => {
  const endpoint = await openSettings();
  await field("Who can read the requests").selectOptions("private");
  await field("Answer providers' handshakes").click();
  await field("Answer 400 to anything but JSON").click();
  await save("Capture");
  await expect.poll(endpoint.client.get).toMatchObject({ visibility: "private", handshakes: false, json_only: true });
});

test("a response, its failures and its rules are what senders then hear", async () => {
  const endpoint = await openSettings({ response: { rules: [{ filter: { old: true }, status: 410 }] } });
  await button("Remove rule 1").click();
  await field("Status").fill("202");
  await field("Headers").fill("x-a");
  await field("Body").fill("got {{id}}");
  await field("Fail the first").fill("1");
  await field("With the status").fill("503");
  await field("Wait for forward --respond, in ms").fill("900");
  await save("Response");
  await sees('Write the header "x-a" as Name: value.');
  await field("Headers").fill("X-A: 1\n");
  await button("Add a rule").click();
  const rule = page.getByRole("group", { name: "Rule 1" });
  await field("Status", rule).fill("404");
  await field("For requests that pass the filter").fill("{id}");
  await save("Response");
  await sees("The filter of rule 1 is not JSON.");
  await field("For requests that pass the filter").fill('{"id": 3}');
  await save("Response");
  await settingOf(endpoint, "respond_timeout_ms").toBe(900);

  const heard = [];
  for (const id of [1, 2, 3]) heard.push(await fetch(endpoint.url, { method: "POST", body: JSON.stringify({ id }) }));
  expect(heard.map(({ status }) => status)).toEqual([503, 202, 404]);
  expect([heard[1].headers.get("x-a"), await heard[1].text()]).toEqual(["1", "got 2"]);
});

test("a handshake is named, and its confirmation address is shown as text to copy", async () => {
  const endpoint = await newEndpoint();
  await endpoint.send(
    { SubscribeURL: "https://sns.example/confirm" },
    { headers: { "x-amz-sns-message-type": "SubscriptionConfirmation" } },
  );
  endpoint.open();
  await sees("A handshake from sns, answered with 200.");
  await button("Copy the confirmation address").click();
  await copied().toBe("https://sns.example/confirm");
  expect(document.querySelector("a[href*='sns.example']")).toBeNull();
});
