import { SIGNS_URL, type SigningProvider } from "../../core/signatures/names.ts";
import type { Endpoint, EndpointChanges } from "../../core/wire/endpoint.ts";
import { numberOrDefault } from "../ui/draft.ts";

const OVERLAP_SECONDS = 24 * 60 * 60;

/** The signature settings as the form holds them. */
export function signatureDraft({ signature }: Endpoint) {
  return {
    provider: (signature?.provider ?? "none") as SigningProvider | "none",
    secret: "",
    generate: false,
    overlap: true,
    on_invalid: signature?.on_invalid ?? "flag",
    url: signature?.url ?? "",
    tolerance: String(signature?.tolerance_seconds ?? ""),
    header: signature?.header ?? "",
    algorithm: signature?.algorithm ?? "sha256",
    encoding: signature?.encoding ?? "hex",
    prefix: signature?.prefix ?? "",
    timestamp_header: signature?.timestamp_header ?? "",
  };
}

type SignatureDraft = ReturnType<typeof signatureDraft>;

/** Whether saving would replace a secret that the same provider may still be using. */
export function isRotation(draft: SignatureDraft, { signature }: Endpoint): boolean {
  return signature?.provider === draft.provider && (draft.generate || draft.secret !== "");
}

export function signatureChange(draft: SignatureDraft, endpoint: Endpoint): EndpointChanges["signature"] {
  const { provider, on_invalid, algorithm, encoding } = draft;
  if (provider === "none") return null;
  const generic = {
    algorithm,
    encoding,
    header: draft.header || undefined,
    prefix: draft.prefix || undefined,
    timestamp_header: draft.timestamp_header || undefined,
  };
  return {
    provider,
    on_invalid,
    tolerance_seconds: numberOrDefault(draft.tolerance),
    url: (SIGNS_URL.includes(provider) && draft.url) || undefined,
    overlap_seconds: isRotation(draft, endpoint) && draft.overlap ? OVERLAP_SECONDS : undefined,
    ...(draft.generate ? { generate: true } : { secret: draft.secret || undefined }),
    ...(provider === "generic" && generic),
  };
}
