import { expect, test } from "vitest";
import { page } from "vitest/browser";
import { createEndpoint, endpointClient, listEndpoints } from "../../core/client/client.ts";
import { teamClient } from "../../core/client/team-client.ts";
import { tokenClient } from "../../core/client/token-client.ts";
import {
  accounts,
  describeServerAs,
  HERE,
  newAccount,
  newEmail,
  PASSWORD,
  pathOf,
  signInAs,
  signUpAs,
} from "./support/accounts.ts";
import { intercept, newEndpoint, openApp, stored } from "./support/app.tsx";
import { button, choose, confirm, field, lacks, link, sees, shownOnce } from "./support/screen.ts";
import { SETUP_TOKEN } from "./support/setup-token.ts";

const save = (name) => page.getByRole("form", { name }).getByRole("button", { name: "Save" }).click();

test("without anonymous use, the start page leads through sign-up to an endpoint whose key is not kept", async () => {
  describeServerAs({ mode: "hosted", anonymous: false });
  openApp("/");
  await link("Create an account").click();
  const email = await signUpAs("First");
  await sees("Send a request to get started");
  const { slug } = stored().endpoints[0];
  expect(stored().endpoints).toEqual([{ slug }]);

  await choose("Account", "All endpoints");
  await sees("0 requests");
  await fetch(`/hooks/${slug}/`);
  await sees("1 request");
  await choose("Account", "Sign out");
  await expect.poll(() => stored().endpoints).toEqual([]);
  await signInAs(email, "not the password");
  await sees("Could not sign in.");
  await signInAs(email);
  await sees("1 request");
  expect(location.pathname).toBe("/endpoints");

  await choose("Account", "Profile, teams and tokens");
  await field("Name").fill("Renamed");
  await field("E-mail").fill(newEmail());
  await field("Password, to change the address").fill(PASSWORD);
  await save("Profile");
  await expect.element(page.getByRole("heading", { name: "Renamed" })).toBeVisible();
  await field("Current password").fill(PASSWORD);
  await field("New password").fill("another long password");
  await save("Password");
  await expect.element(field("New password")).toHaveValue("");
  await button("Delete my account…").click();
  await page.getByRole("dialog").getByLabelText("Password").fill("another long password");
  await confirm("Delete it");
  await sees("Forgot your password?");
  expect((await fetch(`/hooks/${slug}/`)).status).toBe(404);
});

test("a locked endpoint offers a sign-in that comes back to it, and an anonymous one can be claimed", async () => {
  const { email } = await newAccount();
  const owned = await createEndpoint(HERE, { visibility: "private", name: "Owned" });
  await accounts.signOut();
  const anonymous = await newEndpoint();
  describeServerAs({ mode: "hosted" });
  openApp(`/${owned.slug}?view=detail`);
  await page.getByRole("main").getByRole("link", { name: "Sign in" }).click();
  await signInAs(email);
  await sees("Send a request to get started");
  expect(location.pathname + location.search).toBe(`/${owned.slug}?view=detail`);

  await choose("Owned", anonymous.slug);
  await button("Add it to mine").click();
  await lacks("belongs to no account");
  expect((await listEndpoints(HERE)).map(({ slug }) => slug).sort()).toEqual([owned.slug, anonymous.slug].sort());

  openApp("/sign-in?next=//example.com/");
  await expect.poll(() => location.pathname).toBe("/endpoints");
});

test("a token is shown once and revoked, and the command line is paired by its code", async () => {
  await newAccount();
  const { slug } = await createEndpoint(HERE, { name: "Orders" });
  openApp("/tokens");
  await button("New token").click();
  await field("Name").fill("CI");
  await field("It may").selectOptions("Publish to");
  await field("Endpoint").selectOptions("Orders");
  await confirm("Create it");
  const key = await shownOnce();
  await sees(`Publish to ${slug} · never used · valid until`);
  expect(await endpointClient({ ...HERE, key }, slug).publish({ event_type: "a", data: 1 })).toMatchObject({ seq: 1 });
  await button("Revoke CI").click();
  await confirm("Revoke");
  await sees("No tokens yet.");

  const tokens = tokenClient(HERE);
  for (const [answer, outcome] of [
    ["Refuse", "It was refused"],
    ["Connect it", "It is connected"],
  ]) {
    const { user_code, device_code } = await tokens.startPairing({ name: "laptop", scope: "write" });
    openApp("/device");
    await field("The code that hookdiff login shows").fill(user_code);
    await button("Continue").click();
    await sees("Connect laptop?");
    await button(answer).click();
    await sees(outcome);
    const claimed = await tokens.claimPairing(device_code).then(
      ({ name }) => name,
      ({ code }) => code,
    );
    expect(claimed).toBe(answer === "Refuse" ? "pairing_denied" : "laptop");
  }
});

test("a team is joined by invitation, shares an endpoint, and is managed by its owners", async () => {
  const second = await newAccount("Second");
  const first = await newAccount("First");
  const { slug } = await createEndpoint(HERE, { visibility: "private", name: "Orders" });
  openApp("/teams");
  await button("New team").click();
  await field("Name").fill("Payment");
  await confirm("Save");
  await button("Rename").click();
  await field("Name").fill("Payments");
  await confirm("Save");
  await button("Invite someone").click();
  const revoked = await shownOnce();
  await button("Revoke").click();
  await lacks("is open until");
  await button("Invite someone").click();
  const invitation = await shownOnce();
  openApp(`/${slug}/settings`);
  await expect.element(page.getByRole("option", { name: "Payments" })).toBeInTheDocument();
  await field("Team").selectOptions("Payments");
  await sees("Saved");
  await button("Replace the key").click();
  await confirm("Replace");
  expect(await shownOnce()).not.toBe("");

  await accounts.signOut();
  openApp(pathOf(revoked));
  await sees("This invitation no longer works");
  openApp(pathOf(invitation));
  await button("I have an account").click();
  await signInAs(second.email);
  await button("Accept").click();
  await expect.element(page.getByRole("link", { name: /^Orders Payments/ })).toBeVisible();
  openApp(`/${slug}/settings`);
  await sees("New link");
  expect(button("Replace the key").elements()).toEqual([]);
  openApp("/teams");
  await button("Leave Payments").click();
  await confirm("Leave");
  await sees("No teams yet.");

  const teams = teamClient(HERE);
  await accounts.signIn({ email: first.email, password: PASSWORD });
  const again = await teams.invite({ team_id: (await teams.teams())[0].id });
  await accounts.signOut();
  openApp(pathOf(again.url));
  await signUpAs("Third");
  await sees("Orders");
  await accounts.signIn({ email: first.email, password: PASSWORD });
  openApp("/teams");
  await button("Make owner").click();
  await expect.element(button("Make member")).toBeVisible();
  await button("Remove Third").click();
  await confirm("Remove");
  await sees("1 member");
  await button("Delete Payments").click();
  await confirm("Delete");
  await sees("No teams yet.");
});

test("the first admin comes in by the link, manages accounts, and hands out a reset link", async () => {
  const { email } = await newAccount("Managed");
  await accounts.signOut();
  openApp(`/invite#${SETUP_TOKEN}`);
  await sees("Become this server's admin");
  await signUpAs("Admin");
  await sees("Send a request to get started");
  openApp("/admin");
  await button("Deactivate Managed").click();
  await confirm("Deactivate");
  await sees("Deactivated");
  await button("Reactivate").click();
  await lacks("Deactivated");
  await choose("More for Managed", "Make admin");
  await expect.poll(async () => (await accounts.accounts()).find((each) => each.email === email).is_admin).toBe(true);
  await choose("More for Managed", "Make a link to reset the password");
  const reset = await shownOnce();

  await accounts.signOut();
  openApp(pathOf(reset));
  await field("New password").fill("another long password");
  await button("Change the password").click();
  await signInAs(email, "another long password");
  await sees("No endpoints yet.");
});

test("a session that ended elsewhere leads to the sign-in, and a taken address to the way in", async () => {
  await newAccount();
  const { email } = await accounts.get();
  openApp("/tokens");
  await sees("No tokens yet.");
  await accounts.signOut();
  await link("Teams").click();
  await link("Create an account").click();
  await field("Name").fill("Again");
  await field("E-mail").fill(email);
  await field("Password").fill("another long password");
  await button("Create the account").click();
  await sees("The address may have an account. Sign in, or reset its password.");
});

test("a reset says the same for any address, and pages say what this server does not offer", async () => {
  openApp("/reset");
  await field("E-mail").fill("nobody@example.com");
  await button("Send a link").click();
  await sees("If nobody@example.com has an account");
  const restore = describeServerAs({ sends_email: false, sign_up: "invitation" });
  openApp("/reset");
  await sees("This server sends no e-mail");
  openApp("/sign-up");
  await link("Sign in").click();
  await sees("Sign-up is by invitation.");
  restore();

  const mend = intercept(/deployment/);
  openApp("/sign-in");
  await sees("Could not reach the server.");
  mend();
  await button("Try again").click();
  await sees("Create an account");
});
