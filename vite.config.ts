import tailwindcss from "@tailwindcss/vite";
import { defineConfig } from "vite";
import solid from "vite-plugin-solid";

// `npm run dev` sets the port. The Host is passed on unchanged, since the Worker compares it with the Origin.
const worker = { target: `http://127.0.0.1:${process.env.HOOKDIFF_WORKER_PORT ?? 8787}`, ws: true };

export default defineConfig({
  root: "web",
  plugins: [solid(), tailwindcss()],
  build: {
    outDir: "../dist/web",
    emptyOutDir: true,
    // The content security policy allows no data: URLs.
    assetsInlineLimit: 0,
    // On a slow machine this report would be the first thing that `npm start` prints.
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
  worker: { format: "es" },
  server: { cors: false, proxy: { "^/(?:api|hooks|ws|healthz|readyz)(?:[/?]|$)": worker } },
});
