import { sign } from "@octokit/webhooks-methods";

export const githubHeaders = async (secret, body) => ({ "x-hub-signature-256": await sign(secret, body) });
