import { randomInt } from "node:crypto";

const ALPHABET = "abcdefghijklmnopqrstuvwxyz0123456789";
const SLUG_LENGTH = 16;

/** The dashboard shows an endpoint at /{slug}, so no slug may be the name of a route or a page, present or likely. */
const RESERVED = new Set(
  `about account accounts admin api assets auth callback cdn-cgi compare dashboard deliveries destinations device diff docs
  endpoints favicon health healthz help hookdiff hooks incidents index invite invites login logout mcp metrics new
  oauth privacy readyz requests reset robots settings share sign-in sign-out sign-up signin signout signup static stats
  status team teams terms theme tokens`.split(/\s+/),
);

export function isReserved(slug: string): boolean {
  return RESERVED.has(slug);
}

export function randomSlug(): string {
  return Array.from({ length: SLUG_LENGTH }, () => ALPHABET[randomInt(ALPHABET.length)]).join("");
}
