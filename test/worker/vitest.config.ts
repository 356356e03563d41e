import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { cloudflareTest, readD1Migrations } from "@cloudflare/vitest-plugin";
import { defineProject } from "vitest/config";
import { maxWorkers } from "../support/max-workers.ts";

const root = join(import.meta.dirname, "../..");

// wrangler.toml names this folder, and cannot be read without it.
mkdirSync(join(root, "dist/web"), { recursive: true });

export default defineProject({
  root,
  plugins: [
    cloudflareTest(async () => ({
      wrangler: { configPath: join(root, "wrangler.toml") },
      miniflare: {
        assets: { directory: join(root, "test/worker/support/dashboard") },
        bindings: {
          MODE: "local",
          DEPLOYMENT_KEY: "a deployment key for the tests alone",
          MIGRATIONS: await readD1Migrations(join(root, "migrations")),
        },
      },
    })),
  ],
  test: {
    name: "worker",
    include: ["test/worker/**/*.test.ts"],
    setupFiles: ["test/worker/support/migrate.ts"],
    // Loading the Worker anew would take most files longer than their tests do.
    isolate: false,
    maxWorkers,
    testTimeout: 30_000,
  },
});
