import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { STEPS as delivery } from "../../worker/delivery/tables.ts";
import { STEPS as monitor } from "../../worker/monitor/tables.ts";
import { ROOT } from "../support/process.ts";

/** A folder for each release, as write.ts left it. */
export const RELEASES = join(import.meta.dirname, "releases");

export const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

export function filesIn(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return entries.map(({ parentPath, name }) => relative(folder, join(parentPath, name)));
}

function copyFiles(from, to, rename, change) {
  for (const file of filesIn(from)) {
    mkdirSync(dirname(join(to, file)), { recursive: true });
    writeFileSync(join(to, rename(file)), change(readFileSync(join(from, file))));
  }
}

export const pack = (from, to) => copyFiles(from, to, (file) => `${file}.gz`, gzipSync);
export const unpack = (from, to) => copyFiles(from, to, (file) => file.replace(/\.gz$/, ""), gunzipSync);

/** A hash of each step that changes stored tables, in D1 and in the hubs. */
export function migrationHashes() {
  const files = readdirSync(join(ROOT, "migrations")).filter((name) => name.endsWith(".sql"));
  const steps = files.map((name) => [name, readFileSync(join(ROOT, "migrations", name), "utf8")]);
  for (const [part, list] of Object.entries({ delivery, monitor })) {
    steps.push(...list.map((step, at) => [`${part} step ${at}`, step]));
  }
  return Object.fromEntries(steps.map(([name, sql]) => [name, sha256(sql.replaceAll("\r\n", "\n"))]));
}

/** Calls the API with these headers, and rejects unless it succeeds. */
export const callerOf = (server, headers) => async (method, path, body) => {
  const answer = await fetch(`${server}/api/${path}`, {
    method,
    headers: { origin: server, ...headers },
    body: JSON.stringify(body),
  });
  const text = await answer.text();
  if (!answer.ok) throw new Error(`${method} ${path} was answered ${answer.status}: ${text}`);
  return text && JSON.parse(text.replaceAll(server, "{server}"), withoutUpkeep);
};

/** These change whenever a server runs. */
const withoutUpkeep = (name, value) => (["evaluated_at", "last_used_at", "buckets"].includes(name) ? undefined : value);

export async function signIn(server, { email, password }) {
  const body = JSON.stringify({ email, password });
  const answer = await fetch(`${server}/api/auth/sign-in/`, { method: "POST", headers: { origin: server }, body });
  if (!answer.ok) throw new Error(`Signing in was answered ${answer.status}.`);
  return answer.headers.get("set-cookie").split(";", 1)[0];
}
