// Records what this version stores and promises in releases/VERSION, for test/e2e/upgrades.test.ts to open.
import { once } from "node:events";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import manifest from "../../package.json" with { type: "json" };
import { launchCli, makeTempFolder, ROOT, removeFolder } from "../support/process.ts";
import { startServer } from "../support/server.ts";
import { fill, READINGS, SLUG, until } from "./fill.ts";
import { callerOf, filesIn, migrationHashes, pack, RELEASES } from "./release.ts";

const folder = makeTempFolder();
const server = await startServer({ data: join(folder, "data") });
process.on("exit", () => [server.kill(), removeFolder(folder)]);

const receiver = createServer((incoming, reply) => {
  incoming.resume().on("end", () => reply.writeHead(incoming.url.startsWith("/failing") ? 500 : 200).end("Seen."));
});
await once(receiver.listen(0, "127.0.0.1").unref(), "listening");
const target = `http://127.0.0.1:${receiver.address().port}`;

const filled = await fill(server.url, target);
const call = callerOf(server.url, { cookie: filled.cookie });

const env = {
  XDG_CONFIG_HOME: join(folder, "config"),
  XDG_STATE_HOME: join(folder, "state"),
  HOOKDIFF_SERVER: server.url,
};
const start = (...args) => launchCli(args, { env, cwd: folder });
async function finish({ exited, output }) {
  if ((await exited) !== 0) throw new Error(output());
  return output();
}

await finish(start("create", "--slug", "anonymous"));
const login = start("login", "--name", "Laptop", "--json");
await call("PUT", `pairings/${(await login.waitFor(/"user_code":"(.*?)"/))[1]}/`, { approved: true });
await finish(login);

const { last_seq } = await call("GET", `endpoints/${SLUG}/`);
const forwardedTo = `${target}/app`;
const forwarding = start("forward", SLUG, "--to", forwardedTo, "--from", "1");
await until(async () => (await call("GET", `endpoints/${SLUG}/requests/${last_seq}/`)).reply);
forwarding.child.kill("SIGINT");
await forwarding.exited;

for (const format of ["jsonl", "har"]) await finish(start("export", SLUG, "--output", `export.${format}`));
writeFileSync(join(folder, "shapes.json"), await finish(start("shape", SLUG, "--json")));

const answers = {};
for (const path of READINGS) answers[path] = await call("GET", path);
const documents = {};
for (const name of ["openapi", "asyncapi"]) documents[name] = await call("GET", `${name}.json`);
const written_at = new Date().toISOString();
await server.stop();

// SQLite makes the first again from its log, and the second is only a lock.
for (const file of filesIn(folder)) if (/-shm$|serve\.lock$/.test(file)) rmSync(join(folder, file));
for (const file of filesIn(folder)) {
  const bytes = readFileSync(join(folder, file));
  const path = [ROOT, homedir(), tmpdir()].find((own) => bytes.includes(`${own}/`));
  if (path) throw new Error(`${file} holds the path ${path}.`);
}

const release = join(RELEASES, manifest.version);
removeFolder(release);
mkdirSync(release, { recursive: true });
pack(folder, join(release, "files"));
const migrations = migrationHashes();
const record = { written_at, migrations, server: server.url, forwarded_to: forwardedTo, ...filled, answers };
for (const [name, content] of Object.entries({ record, ...documents })) {
  writeFileSync(join(release, `${name}.json`), `${JSON.stringify(content, null, 1)}\n`);
}
console.log(`Wrote test/upgrades/releases/${manifest.version}.`);
