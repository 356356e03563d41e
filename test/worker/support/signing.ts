import { createHmac } from "node:crypto";
import { expect } from "vitest";
import { newEndpoint } from "./client.ts";

export const SECRET = "a secret";
export const OTHER_KEY = { DEPLOYMENT_KEY: "another deployment key, just as long" };

export const hmac = (text, secret = SECRET, encoding = "hex") =>
  createHmac("sha256", secret).update(text).digest(encoding);

export const publicKeyOf = (pair) => pair.publicKey.export({ type: "spki", format: "der" });

/** Options for `send`, as GitHub would sign this body. */
export const signed = (body, secret = SECRET) => ({
  headers: { "x-hub-signature-256": `sha256=${hmac(body, secret)}` },
});

export const signingEndpoint = (signature = {}, settings = {}) =>
  newEndpoint({ signature: { provider: "github", secret: SECRET, ...signature }, ...settings });

export const patch = (endpoint, json, options = {}) =>
  endpoint.api("", { method: "PATCH", key: endpoint.key, json, ...options });

export async function change(endpoint, json, options = {}) {
  const response = await patch(endpoint, json, options);
  expect(response.status).toBe(200);
  return response.json();
}

/** Sends a hook, and gives what the sender got along with the newest stored request. */
export async function exchange(endpoint, body, options = {}) {
  const response = await endpoint.send(body, options);
  const [stored] = await endpoint.read("requests/?limit=1");
  return {
    status: response.status,
    headers: Object.fromEntries(response.headers),
    text: await response.text(),
    stored,
  };
}

/** The oldest first. */
export const verdicts = async (endpoint) =>
  (await endpoint.read("requests/?view=summary&order=oldest&limit=1000")).map(({ signature }) => signature.status);
