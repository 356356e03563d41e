import type { Scope } from "../../core/wire/token.ts";

export const SCOPES: Record<Scope, string> = { read: "Read", write: "Read and change", publish: "Publish to" };
