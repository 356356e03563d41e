import { build as viteBuild } from "vite";

export async function build(): Promise<void> {
  // Vite follows NODE_ENV, which a test runner or a developer's shell may have set.
  process.env.NODE_ENV = "production";
  await viteBuild({ logLevel: "warn" });
}
