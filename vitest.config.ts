import { defineConfig } from "vitest/config";
import { maxWorkers } from "./test/support/max-workers.ts";

const everyBranch = { statements: 100, branches: 100 };
// These files can share loaded modules, which saves starting a worker for each.
const realProcesses = { testTimeout: 60_000, hookTimeout: 60_000, isolate: false };

export default defineConfig({
  test: {
    maxWorkers,
    projects: [
      { test: { name: "core", include: ["test/core/**/*.test.ts"], isolate: false } },
      "test/worker/vitest.config.ts",
      "test/web/vitest.config.ts",
      {
        test: {
          name: "cli",
          include: ["test/cli/**/*.test.ts"],
          globalSetup: "test/support/shared-server.ts",
          ...realProcesses,
        },
      },
      { test: { name: "e2e", include: ["test/e2e/**/*.test.ts"], ...realProcesses } },
      { test: { name: "slow", include: ["test/slow/**/*.test.ts"], ...realProcesses } },
    ],
    coverage: {
      // workerd has no V8 coverage.
      provider: "istanbul",
      include: ["core/**/*.ts", "worker/**/*.ts", "web/**/*.{ts,tsx}"],
      reporter: [["text", { skipFull: true }], "html"],
      thresholds: { "core/**": everyBranch, "worker/**": everyBranch, "web/**": { lines: 100, functions: 100 } },
    },
  },
});
