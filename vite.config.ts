import tailwindcss from "@tailwindcss/vite";
import { defineConfig } from "vite";
import solid from "vite-plugin-solid";

export default defineConfig({
  root: "web",
  plugins: [solid(), tailwindcss()],
  // The content security policy allows no data: URLs.
  build: { outDir: "../dist/web", emptyOutDir: true, assetsInlineLimit: 0 },
  worker: { format: "es" },
});
