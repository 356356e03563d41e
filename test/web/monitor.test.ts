import { expect, test } from "vitest";
import { page } from "vitest/browser";
import { deliveryClient } from "../../core/client/delivery-client.ts";
import { monitorClient } from "../../core/client/monitor-client.ts";
import { newEndpoint } from "./support/app.tsx";
import { button, field, lacks, sees, tab } from "./support/screen.ts";

const clientOf = (make, { key, slug }) => make({ server: location.origin, key }, slug);

test("channels are added, tested and deleted, and a rule can name some of them", async () => {
  const receiver = await newEndpoint({ remembered: false });
  const source = await newEndpoint();
  source.open("/alerts");
  await button("Add a channel").click();
  await field("URL").fill(receiver.url);
  await button("Add it").click();
  await sees("Notices are signed with it");
  await button("Close").click();
  await button("Send a test").click();
  await lacks("Nothing sent yet.");
  expect((await receiver.client.getRequest(1)).body).toMatchObject({ type: "alert.test" });

  await button("Add a channel").click();
  await field("Kind").selectOptions("E-mail");
  await field("Address").fill("ops@example.com");
  await button("Add it").click();

  await button("Add a rule").click();
  await field("Watch for").selectOptions("Slow replies");
  await field("p95 latency, in ms").fill("1500");
  await field("Tell every channel").click();
  for (const name of [receiver.url, "ops@example.com", receiver.url]) await field(name).click();
  await button("Add it").click();
  await sees("p95 latency: fires at 1,500 ms or more in 15 minutes.");
  const monitor = clientOf(monitorClient, source);
  const email = (await monitor.channels()).find(({ type }) => type === "email");
  expect(await monitor.alerts()).toMatchObject([{ channel_ids: [email.id] }]);

  await button("Change").click();
  await field("Enabled").click();
  await button("Save").click();
  await expect.element(page.getByText("Off", { exact: true })).toBeVisible();
  await button("Delete ops@example.com").click();
  await button("Delete it").click();
  await sees("No channel");
  await button("Delete Slow replies").click();
  await sees("No rules yet.");
});

test("a rule shows that it fires, and the statistics follow what arrives and what is delivered", async () => {
  const target = await newEndpoint({ remembered: false, response: { fail_first: 1 } });
  const source = await newEndpoint();
  await clientOf(deliveryClient, source).addDestination({ url: target.url, retry_delays_seconds: [] });
  await clientOf(monitorClient, source).addAlert({ type: "incident_opened" });
  source.open("/alerts");
  await sees("Open incidents: fires at 1 or more.");
  await source.sendMany(2);
  await sees("Firing");

  source.open("/statistics");
  const chart = (name) => page.getByRole("figure", { name });
  await tab("1h").click();
  await expect.element(chart("Requests")).toMatchTextContent("2 stored");
  await source.send({});
  await expect.element(chart("Requests")).toMatchTextContent("3 stored");
  await expect.element(chart("Delivery success")).toMatchTextContent(/66\.6%.*2 succeeded 1 failed/);
  await page.elementLocator(chart("Requests").element().querySelector(".flex-col-reverse")).hover();
  await expect.element(chart("Requests")).toMatchTextContent("0 stored");
  await tab("1h").hover();
  await expect.element(chart("Requests")).toMatchTextContent("3 stored");
});
