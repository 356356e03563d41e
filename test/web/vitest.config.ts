import tailwindcss from "@tailwindcss/vite";
import { playwright } from "@vitest/browser-playwright";
import solid from "vite-plugin-solid";
import { defineProject } from "vitest/config";
import { findChromium } from "../support/chromium.ts";
import { maxWorkers } from "../support/max-workers.ts";
import { freePort, ROOT } from "../support/process.ts";

process.env.HOOKDIFF_WEB_TEST_PORT ??= String(await freePort());
const server = { target: `http://127.0.0.1:${process.env.HOOKDIFF_WEB_TEST_PORT}`, ws: true };

/** The proxy would report, with a stack, every socket that a test leaves abruptly. */
const quietSockets = {
  name: "quiet-sockets",
  configureServer({ config: { logger } }) {
    const { error } = logger;
    logger.error = (message, options) => message.includes("ws proxy") || error(message, options);
  },
};

/** The app's source runs in Chromium, and its calls pass through to a real `hookdiff serve`. */
export default defineProject({
  root: ROOT,
  plugins: [solid({ hot: false }), tailwindcss(), quietSockets],
  // Dependencies found only while the tests run would make Vite reload the page under them.
  optimizeDeps: { entries: ["web/main.tsx", "web/jobs/worker.ts", "test/web/**/*.test.{ts,tsx}"] },
  server: { proxy: { "^/(?:api|hooks|ws)/": server } },
  test: {
    name: "web",
    environment: "node",
    include: ["test/web/**/*.test.{ts,tsx}"],
    globalSetup: "test/web/support/server.ts",
    setupFiles: "test/web/support/set-up.ts",
    isolate: false,
    maxWorkers,
    // After the other projects, or its pages and their workers would compete for the cores.
    sequence: { groupOrder: 1 },
    testTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 20 } },
    browser: {
      enabled: true,
      headless: true,
      screenshotFailures: false,
      viewport: { width: 1280, height: 720 },
      provider: playwright({
        launchOptions: { executablePath: findChromium() },
        contextOptions: { permissions: ["clipboard-read", "clipboard-write"], timezoneId: "UTC" },
        actionTimeout: 20_000,
      }),
      instances: [{ browser: "chromium" }],
    },
  },
});
