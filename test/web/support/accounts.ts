import { accountClient } from "../../../core/client/account-client.ts";
import { intercept } from "./app.tsx";
import { button, field } from "./screen.ts";

export const HERE = { server: location.origin };
export const PASSWORD = "a long enough password";
export const accounts = accountClient(HERE);

export const newEmail = () => `${crypto.randomUUID().slice(0, 8)}@example.com`;

/** Leaves the browser signed in to it. */
export async function newAccount(name = "First") {
  const email = newEmail();
  await accounts.signUp({ name, email, password: PASSWORD });
  return accounts.signIn({ email, password: PASSWORD });
}

export async function signInAs(email, password = PASSWORD) {
  await field("E-mail").fill(email);
  await field("Password").fill(password);
  await button("Sign in").click();
}

export async function signUpAs(name, email = newEmail()) {
  await field("Name").fill(name);
  await field("E-mail").fill(email);
  await field("Password").fill(PASSWORD);
  await button("Create the account").click();
  return email;
}

/** The test server is local. This changes what it says of itself, and nothing that it does. */
export function describeServerAs(changes) {
  return intercept(/GET .*\/api\/deployment\//, async (pass) =>
    Response.json({ ...(await (await pass()).json()), ...changes }),
  );
}

export const pathOf = (url) => url.replace(/^https?:\/\/[^/]+/, "");
