const RELEASE_AFTER_MS = 60_000;

/** The type is never the sender's, so that a captured page cannot be opened as one from this origin. */
export function download(pieces: (Uint8Array | Blob | string)[], filename: string): void {
  const url = URL.createObjectURL(new Blob(pieces as BlobPart[], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href: url, download: filename }).click();
  setTimeout(URL.revokeObjectURL, RELEASE_AFTER_MS, url);
}
