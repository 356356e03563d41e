// Stands in for wrangler. It keeps a pretend account in account.json, beside its own copy, and refuses what Cloudflare would.
import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const file = join(import.meta.dirname, "account.json");
const account = JSON.parse(readFileSync(file, "utf8"));
process.on("exit", () => writeFileSync(file, JSON.stringify(account)));

const args = process.argv.slice(2);
const flag = (name) => args[args.indexOf(name) + 1];
const list = (items) => console.log(`Proxy environment variables detected.\n${JSON.stringify(items, null, 2)}`);
const report = (entry) => appendFileSync(process.env.WRANGLER_OUTPUT_FILE_PATH, `${JSON.stringify(entry)}\n`);
function refuse(message) {
  console.error(message);
  process.exit(1);
}

const COMMANDS = {
  "deploy --dry-run"() {},
  "d1 list": () => args.includes("--json") && list(account.databases.map((name) => ({ name }))),
  "d1 create": () => (account.databases.includes(args[2]) ? refuse("It exists.") : account.databases.push(args[2])),
  "d1 migrations apply DB --remote --force": () => account.databases.length > 0 || refuse("No such database."),
  "secret list"() {
    if (!account.secrets) refuse(`Worker "${flag("--name")}" not found.`);
    list(Object.keys(account.secrets).map((name) => ({ name })));
  },
  deploy() {
    if (account.declines) return report({ type: "deploy", version_id: null });
    account.secretsFile = args.includes("--secrets-file") ? flag("--secrets-file") : undefined;
    const secrets = account.secretsFile && JSON.parse(readFileSync(account.secretsFile, "utf8"));
    account.secrets = { ...account.secrets, ...secrets };
    report({ type: "deploy", version_id: "1", targets: ["https://hookdiff.mine.workers.test", "schedule: * * * * *"] });
  },
  "pages project list": () =>
    list(account.projects.map((name) => ({ "Project Name": name, "Project Domains": `${name}-4x.pages.dev` }))),
  "pages project create": () =>
    account.projects.includes(args[3]) ? refuse("It exists.") : account.projects.push(args[3]),
  "pages deploy"() {
    const { name, services } = JSON.parse(readFileSync("wrangler.json", "utf8"));
    if (!account.projects.includes(name) || !existsSync("site/_worker.js")) refuse("No such project.");
    if (!account.secrets) refuse(`No Worker ${services[0].service} to bind.`);
    report({ type: "pages-deploy-detailed", environment: flag("--branch") === "main" ? "production" : "preview" });
  },
};

const command = Object.keys(COMMANDS).find((start) => args.join(" ").startsWith(start));
if (!command) refuse(`Unknown command: ${args.join(" ")}`);
account.calls.push(command.replace(" DB --remote --force", ""));
if (account.failsAt === account.calls.at(-1)) refuse("Cloudflare is having trouble.");
COMMANDS[command]();
