import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { expect, onTestFinished, test } from "vitest";
import { launchCli, testFolder } from "../support/process.ts";
import { startReceiver } from "../support/receiver.ts";
import { testServer } from "../support/server.ts";

/** Resolves to the one line that a refusal prints. */
async function refusal(args, env) {
  const { child, exited, output } = launchCli(args, { env: { XDG_DATA_HOME: testFolder(), ...env } });
  onTestFinished(() => child.kill());
  expect(await exited, output()).toBe(2);
  expect(output().trim().split("\n")).toHaveLength(1);
  return output().trim();
}

async function databaseFile(data) {
  await (await testServer({ data })).stop();
  const files = readdirSync(join(data, "d1"), { recursive: true });
  return join(
    data,
    "d1",
    files.find((name) => /[0-9a-f]{64}\.sqlite$/.test(name)),
  );
}

test("--help shows the flags and succeeds", async () => {
  const { exited, output } = launchCli(["serve", "--help"]);
  expect(await exited).toBe(0);
  expect(output()).toMatch(/--port.*--host.*--data.*--hosted.*Examples/s);
});

test.each([
  [["--colour"], "unknown option '--colour'"],
  [["8080"], "too many arguments"],
  [["--port"], "argument missing"],
  [["--port", "80a"], "Use a number from 0 to 65535."],
  [["--port", "65536"], "Use a number from 0 to 65535."],
  [["--host", ""], "It must not be empty."],
  [["--data", " "], "It must not be empty."],
])("serve %j says: %s", async (flags, message) => {
  expect(await refusal(["serve", ...flags])).toContain(message);
});

test("a busy port is named", async () => {
  const { port } = await startReceiver();
  expect(await refusal(["serve", "--port", String(port)])).toBe(
    `Port ${port} is in use. Stop what is using it, or choose another with --port.`,
  );
});

test("a data folder that cannot be made is named", async () => {
  const file = join(testFolder(), "file");
  writeFileSync(file, "");
  expect(await refusal(["serve", "--port", "0", "--data", join(file, "data")])).toMatch(
    /^Cannot keep data in .*--data/,
  );
});

test("a second server on one folder is refused, and the first carries on", async () => {
  const { data, url } = await testServer();
  expect(await refusal(["serve", "--port", "0", "--data", data])).toContain(
    `Another hookdiff is already using ${data}.`,
  );
  expect((await fetch(`${url}/readyz`)).status).toBe(200);
});

test("a bad variable is named", async () => {
  expect(await refusal(["serve", "--port", "0"], { HOOKDIFF_MAX_BODY_BYTES: "lots" })).toContain(
    "MAX_BODY_BYTES must be",
  );
});

test("data from a newer release is left alone", async () => {
  const data = testFolder();
  const database = new DatabaseSync(await databaseFile(data));
  database.exec("INSERT INTO d1_migrations (name) VALUES ('9999_later.sql')");
  database.close();
  expect(await refusal(["serve", "--port", "0", "--data", data])).toContain("written by a newer hookdiff");
});

test("a damaged database is named", async () => {
  const data = testFolder();
  const file = await databaseFile(data);
  for (const suffix of ["", "-wal"]) writeFileSync(file + suffix, "not a database".repeat(100));
  const { exited, output } = launchCli(["serve", "--port", "0", "--data", data]);
  expect(await exited).toBe(2);
  expect(output()).toContain(`Cannot open the data in ${data}`);
});
