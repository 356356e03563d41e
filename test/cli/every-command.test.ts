import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { expect, onTestFinished, test } from "vitest";
import { COMMANDS } from "../../cli/commands.ts";
import { version } from "../../package.json";
import { descendantsOf, expectEnded, launch, ROOT, testFolder } from "../support/process.ts";
import { startReceiver } from "../support/receiver.ts";
import { preload, runCli } from "./run-cli.ts";

const REPORT_LOADS = `import { registerHooks } from "node:module";
  registerHooks({ load(url, context, next) {
    const loaded = next(url, context);
    if (url.includes("/miniflare/")) console.error("<miniflare>");
    if (String(loaded.source).includes("node_modules/@modelcontextprotocol/")) console.error("<sdk>");
    return loaded;
  } });`;

test.each(Object.keys(COMMANDS))("%s has examples and --json, and docs/cli.md has its flags", (name) => {
  let help = "";
  const command = new Command(name).configureOutput({ writeOut: (text) => (help += text) });
  COMMANDS[name](command);
  command.outputHelp();
  expect(help).toMatch(new RegExp(`--json .*Examples:.*hookdiff ${name}`, "s"));

  const section = readFileSync(join(ROOT, "docs/cli.md"), "utf8").split(`\n## hookdiff ${name}\n`)[1].split("\n## ")[0];
  const flags = command.options
    .map(({ long }) => long)
    .filter((flag) => !["--server", "--key", "--profile", "--json"].includes(flag));
  expect(flags.filter((flag) => !section.includes(flag))).toEqual([]);
});

test("only serve loads the server's runtime, and only mcp the SDK", async () => {
  const refusal = JSON.stringify({ error: "Refused here.", code: "refused" });
  const { url, port } = await startReceiver((reply) => reply.writeHead(400).end(refusal));
  const argsOf = {
    serve: ["--port", String(port), "--data", "file"],
    create: [],
    list: [],
    delete: ["a", "--yes"],
    forward: ["a", "--to", url],
    replay: ["a#1", "--to", url],
    diff: ["a#1", "a#2"],
    import: ["a", "file"],
    login: [],
    logout: [],
    profiles: [],
    mcp: [],
  };
  const env = { HOOKDIFF_SERVER: url, ...preload(REPORT_LOADS) };
  const runs = Object.keys(COMMANDS).map(async (name) => {
    const { stdout, stderr } = await runCli([name, "--json", ...(argsOf[name] ?? ["a"])], {
      env,
      files: { file: "{}" },
    });
    const expected = { serve: ["<miniflare>"], mcp: ["<sdk>"], logout: [], profiles: [] }[name] ?? ["Refused here."];
    expect([...new Set((stdout + stderr).match(/<miniflare>|<sdk>|Refused here\./g))], name).toEqual(expected);
  });
  await Promise.all(runs);
});

test("--no-color works on either side of the command, and so does --version", async () => {
  const options = { files: { a: "{}", b: '{"n": 1}' }, env: { FORCE_COLOR: "1" } };
  const lines = ["diff a b", "--no-color diff a b", "diff a b --no-color", "diff a b --json", "-V", "list --version"];
  const [coloured, ...rest] = await Promise.all(
    lines.map(async (line) => (await runCli(line.split(" "), options)).stdout),
  );
  expect(coloured).toContain("\x1b[");
  const plain = "+ n: 1\n1 added\n";
  const json = '[\n  {"path":"n","type":"added","newValue":1}\n]\n';
  expect(rest).toEqual([plain, plain, json, `${version}\n`, `${version}\n`]);
});

test("Ctrl-C in the middle of a call prints nothing", async () => {
  let cli;
  const { url } = await startReceiver(() => cli.kill("SIGINT"));
  const result = await runCli(["requests", "a", "--server", url], { onStart: (child) => (cli = child) });
  expect([result, cli.signalCode]).toEqual([{ code: null, stdout: "", stderr: "" }, "SIGINT"]);
});

/** Starts serve on a Node that calls itself 20, with this script in place of npm. */
function serveOnOldNode(npm) {
  const folder = testFolder();
  writeFileSync(join(folder, "npm"), `#!/bin/sh\n${npm}`, { mode: 0o755 });
  const { NODE_OPTIONS: age } = preload('Object.defineProperty(process.versions, "node", { value: "20.0.0" })');
  const args = [age, "dist/cli/main.js", "serve", "--json", "--port", "0", "--data", folder];
  const cli = launch(process.execPath, args, { env: { PATH: `${folder}:${process.env.PATH}` } });
  onTestFinished(() => cli.child.kill());
  return cli;
}

test.each([
  ["SIGTERM", 0],
  ["SIGKILL", null],
])("on an old Node serve relaunches, and %s ends all of it", async (signal, code) => {
  const { child, exited, output, waitFor } = serveOnOldNode(`echo '${process.execPath}'`);
  const { url, mode } = JSON.parse((await waitFor(/^\{.*\n/m))[0]);
  expect([mode, (await fetch(`${url}/readyz`)).status]).toEqual(["local", 200]);
  expect(output()).toContain("this is 20.0.0. Relaunching on Node 24");
  const processes = descendantsOf(child.pid);
  child.kill(signal);
  expect(await exited).toBe(code);
  await expectEnded(processes);
});

test("when npm cannot fetch Node, serve says what to install", async () => {
  const { exited, output } = serveOnOldNode("exit 1");
  expect([await exited, output()]).toEqual([2, expect.stringContaining("Node 24 could not be fetched with npm.")]);
});
