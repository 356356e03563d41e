import { type Plugin, build as viteBuild } from "vite";
import { writeLicences } from "./licences.ts";

export async function build(): Promise<void> {
  // Vite follows NODE_ENV, which a test runner or a developer's shell may have set.
  process.env.NODE_ENV = "production";
  // These two put code of their own in the output, without being modules of it.
  const files = new Set(["node_modules/tailwindcss/package.json", "node_modules/vite/package.json"]);
  const noteFiles = (): Plugin => ({
    name: "note-files",
    renderChunk(_, { moduleIds }) {
      for (const id of moduleIds) if (!id.startsWith("\0")) files.add(id.replace(/\?.*/, ""));
    },
  });
  await viteBuild({ logLevel: "warn", plugins: [noteFiles()], worker: { plugins: () => [noteFiles()] } });
  writeLicences("web", files);
}
