// Usage: node scripts/build.ts [web] [server] [library]. Builds each part whose sources changed; all when none is named.
import { fingerprint, isBuilt, markBuilt, markUnbuilt } from "./build/stamps.ts";

interface Part {
  sources: string[];
  output: string;
  load(): Promise<{ build(): Promise<void> }>;
}

const SHARED_SOURCES = ["core", "scripts/build", "package.json", "package-lock.json", "tsconfig.base.json"];

const PARTS: Record<string, Part> = {
  web: { sources: ["web", "vite.config.ts"], output: "dist/web", load: () => import("./build/web.ts") },
  server: {
    sources: ["worker", "cli", "migrations", "wrangler.toml"],
    output: "dist/cli",
    load: () => import("./build/server.ts"),
  },
  library: { sources: [], output: "dist/library", load: () => import("./build/library.ts") },
};

const asked = process.argv.slice(2);

for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) {
  const part = PARTS[name];
  if (!part) {
    console.error(`There is no part named "${name}". Choose from: ${Object.keys(PARTS).join(", ")}.`);
    process.exit(2);
  }
  const digest = fingerprint([...SHARED_SOURCES, ...part.sources]);
  if (isBuilt(name, digest, part.output)) continue;

  console.error(`Building the ${name} part…`);
  markUnbuilt(name);
  await (await part.load()).build();
  markBuilt(name, digest);
}
