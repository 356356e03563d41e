import { createHash, createHmac } from "node:crypto";
import type { Hashing } from "../../core/signatures/scheme.ts";
import { signedUrls } from "../../core/signatures/urls.ts";
import { startVerifying, type Verdict, verify } from "../../core/signatures/verify.ts";
import { type StoredBody, storedBytes, unpackBody } from "../bodies/storage.ts";
import type { RequestRow } from "../db/schema.ts";
import type { Env } from "../env.ts";
import { Refusal } from "../http/refusal.ts";
import type { Signing } from "./setting.ts";

export const hashing: Hashing = { createHash, createHmac };

/** A reason can quote the sender's URL, and its row has little room left. */
const MAX_REASON_LENGTH = 600;

type Checked = StoredBody & Pick<RequestRow, "method" | "path" | "query" | "headers" | "received_at">;

/** The verdict as of the request's arrival. A body in chunks is read back one chunk at a time. */
export async function verdictOf(env: Env, signing: Signing, row: Checked, hookUrl: string): Promise<Verdict> {
  const { settings, secret } = signing;
  if (secret instanceof Refusal) return { status: "unchecked", reason: secret.message };
  const headers: Record<string, string> = JSON.parse(row.headers);
  const head = { method: row.method, headers, urls: signedUrls({ ...row, headers }, hookUrl, settings.url) };
  const verifier = { settings, secrets: signing.secretsAt(row.received_at), hashing, nowMs: row.received_at };
  if (row.body_storage !== "chunks") return verify(head, unpackBody(row), verifier);

  const verifying = startVerifying(head, verifier);
  for await (const chunk of storedBytes(env, row)) verifying.update(chunk);
  return verifying.finish();
}

export function packVerdict({ status, reason }: Verdict): Pick<RequestRow, "signature_status" | "signature_reason"> {
  return { signature_status: status, signature_reason: reason?.slice(0, MAX_REASON_LENGTH).toWellFormed() ?? null };
}
