import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { DEADLINE_MS, environment, ROOT, run } from "./run.js";

/** @param {string} server */
const consumer = (server) => `
import { ApiError, createEndpoint, diff, endpointClient, follow, parseJson, waitForRequest } from "hookdiff";
import type { CapturedRequest, JsonValue } from "hookdiff";

const connection = { server: "${server}" };
const { slug, url } = await createEndpoint(connection, { name: "From the library" });
const send = () => void fetch(url, { method: "POST", body: '{"id": 9007199254740993}' });
const request: CapturedRequest = await waitForRequest(connection, slug, { onListening: send });
const [change] = diff(parseJson('{"id": 9007199254740992}'), request.body as JsonValue);
const { value: step } = await follow({ ...connection, signal: AbortSignal.timeout(2000) }, slug, { after: 0 }).next();
const refusal = await endpointClient(connection, slug).getRequest(2).catch((error) => error instanceof ApiError && error.code);
console.log(request.seq, String(change.newValue), step.type, refusal);

// @ts-expect-error: were the wire types lost, they would be any, and this would compile.
const wrong: string = request.seq;
`;

/**
 * Runs the command and the library that are installed in a project.
 * @param {string} project
 */
export async function useInstalled(project) {
  const licences = (/** @type {string} */ part) =>
    readFileSync(join(project, "node_modules/hookdiff/dist/licences", `${part}.txt`), "utf8");
  assert.match(licences("server"), /== undici \(MIT\) ==\s+MIT License/);
  assert.match(licences("web"), /== solid-js \(MIT\) ==\s+MIT License/);

  const command = join(project, "node_modules/.bin/hookdiff");
  const server = spawn(command, ["serve", "--json", "--port", "0", "--data", "data"], {
    cwd: project,
    env: environment(project),
    stdio: ["ignore", "pipe", "inherit"],
    timeout: DEADLINE_MS,
  });
  const exited = once(server, "exit");
  let url = "";
  try {
    const { value: line } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
    assert.ok(line, "hookdiff serve ended before it was ready.");
    url = JSON.parse(line).url;
    await Promise.all([useDashboard(url), useCommands(project, command, url), useLibrary(project, url)]);
  } finally {
    server.kill("SIGTERM");
    await exited;
  }
  assert.deepEqual(await exited, [0, null]);
  await assert.rejects(fetch(`${url}/healthz`), "The server outlived its command.");
}

/** @param {string} url */
async function useDashboard(url) {
  const [, script] = /<script type="module"[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text()) ?? [];
  assert.ok(script, "The dashboard's page names no script.");
  assert.match((await fetch(new URL(script, url))).headers.get("content-type") ?? "", /javascript/);
}

/**
 * @param {string} project
 * @param {string} command
 * @param {string} url
 */
async function useCommands(project, command, url) {
  const hookdiff = (/** @type {string} */ line, code = 0) =>
    run(command, [...line.split(" "), "--server", url], project, code);
  assert.equal(await hookdiff("create --slug orders --private"), `${url}/hooks/orders/\n`);
  await hookdiff("send orders --sample order");
  await hookdiff("send orders --sample order-paid");
  assert.match(await hookdiff("wait orders --from 2"), /"status": "paid"/);
  assert.match(await hookdiff("diff orders#1 orders#2", 1), /amount: 1200 → 1500/);
}

/**
 * @param {string} project
 * @param {string} url
 */
async function useLibrary(project, url) {
  writeFileSync(join(project, "use.mts"), consumer(url));
  const tsc = [join(ROOT, "node_modules/typescript/bin/tsc"), "--strict", "--module", "nodenext", "use.mts"];
  await run(join(ROOT, "node_modules/.bin/node"), tsc, project);
  assert.equal(await run(process.execPath, ["use.mjs"], project), "1 9007199254740993 request request_not_found\n");
}
