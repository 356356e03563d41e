import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { build as bundle } from "esbuild";
import { writeLicences } from "./licences.ts";

export async function build(): Promise<void> {
  rmSync("dist/library", { recursive: true, force: true });
  const { metafile } = await bundle({
    metafile: true,
    entryPoints: ["core/index.ts"],
    outdir: "dist/library",
    bundle: true,
    format: "esm",
    platform: "neutral",
    target: "es2023",
  });
  writeLicences("library", Object.keys(metafile.inputs));
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "scripts/build/library.tsconfig.json"], {
    stdio: "inherit",
  });
}
