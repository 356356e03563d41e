import { deployPages, stagePages } from "./pages.ts";
import type { Project } from "./project.ts";
import { givenSecrets, secretNames, secretsToSet } from "./secrets.ts";
import { type Visit, visit } from "./visit.ts";
import { deployWorker, ensureDatabase, migrate, signIn } from "./worker.ts";
import { succeeded, type Wrangler } from "./wrangler.ts";

interface DeployOptions {
  project: Project;
  workerOnly: boolean;
  dryRun: boolean;
  env: NodeJS.ProcessEnv;
  wrangler: Wrangler;
  /** Where the Pages project is put together. */
  pagesFolder: string;
  /** Where a generated deployment key is kept. */
  keyFile: string;
  say(text: string): void;
  visit?(address: string): Promise<Visit>;
}

/**
 * Each step looks before it acts, so a second run takes up where a failed one stopped. Whatever can fail without
 * changing anything comes first, and tables come before the code that needs them.
 */
export async function deploy(options: DeployOptions): Promise<void> {
  const { project, workerOnly, env, wrangler, pagesFolder, say } = options;
  const step = (text: string) => say(`\n== ${text}`);
  const given = givenSecrets(env);

  step("Building");
  succeeded(await wrangler(["deploy", "--dry-run"]), "build the Worker and the dashboard");
  if (!workerOnly) await stagePages(pagesFolder, project);
  if (options.dryRun) {
    const pages = workerOnly ? "" : `, then the Pages project "${project.pagesName}" from ${pagesFolder}`;
    say("\nThe configuration is valid, and everything builds. Nothing was sent to Cloudflare.");
    return say(
      `A deploy would migrate the database "${project.database.name}", then deploy the Worker "${project.name}"${pages}.`,
    );
  }

  step("Signing in to Cloudflare");
  await signIn(wrangler);
  const secrets = secretsToSet(await secretNames(wrangler, project.name), given, options);
  if (given.DEPLOYMENT_KEY && !secrets.DEPLOYMENT_KEY)
    say("The Worker keeps its key. HOOKDIFF_DEPLOYMENT_KEY is unused.");

  step(`Preparing the database "${project.database.name}"`);
  await ensureDatabase(wrangler, project);
  await migrate(wrangler, project);

  step(`Deploying the Worker "${project.name}"`);
  let address = await deployWorker(wrangler, secrets);
  if (!workerOnly) {
    step("Deploying the dashboard to Pages");
    address = await deployPages(wrangler, pagesFolder, project);
  }

  const { publicBaseUrl } = project.config;
  const shown = publicBaseUrl ?? address;
  if (!shown) return say("\nThe Worker is deployed, at no known address. Set PUBLIC_BASE_URL, and deploy again.");
  step("Waiting for it to answer");
  const { answers, mayNeedAdmin } = await (options.visit ?? visit)(address ?? shown);

  say(`\nhookdiff is deployed at ${shown}`);
  if (!answers) say("It does not answer yet. A new address can take a few minutes, and /readyz says when it is ready.");
  if (address && shown !== address) say(`That is PUBLIC_BASE_URL, which must lead where ${address} does.`);
  if (secrets.DEPLOYMENT_KEY && !given.DEPLOYMENT_KEY) {
    say(`Back up ${options.keyFile}. Stored secrets are encrypted under that key, and Cloudflare will not show it.`);
  }
  if (!mayNeedAdmin) return;
  const isPrinted = secrets.SETUP_TOKEN && !given.SETUP_TOKEN;
  const token = isPrinted ? secrets.SETUP_TOKEN : "TOKEN, with the SETUP_TOKEN that you chose";
  say(`While it has no admin, make the first at ${shown}/invite#${token}`);
}
