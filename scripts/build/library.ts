import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { build as bundle } from "esbuild";

export async function build(): Promise<void> {
  rmSync("dist/library", { recursive: true, force: true });
  await bundle({
    entryPoints: ["core/index.ts"],
    outdir: "dist/library",
    bundle: true,
    format: "esm",
    platform: "neutral",
    target: "es2023",
  });
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "scripts/build/library.tsconfig.json"], {
    stdio: "inherit",
  });
}
