import { PER_CONNECTION } from "../wire/per-connection.ts";

/** A browser, a cache or a proxy would take these as orders about the dashboard's origin. A final * is any ending. */
const ACTS_ON_ORIGIN = `
  set-cookie* set-login clear-site-data refresh link content-disposition www-authenticate proxy-authenticate
  service-worker* speculation-rules supports-loading-mode use-as-dictionary origin-* sec-* secure-session-*
  strict-transport-security alt-svc public-key-pins* expect-ct accept-ch* critical-ch
  access-control-* cross-origin-* timing-allow-origin content-security-policy* x-content-security-policy x-webkit-csp
  x-content-type-options x-frame-options x-xss-protection x-robots-tag x-permitted-cross-domain-policies
  permissions-policy* feature-policy document-* referrer-policy
  nel report-to reporting-endpoints attribution-reporting-* observe-browsing-topics shared-storage-*
  cache-control cdn-cache-control cloudflare-* surrogate-control expires cf-* mf-* x-accel-* x-sendfile`;

const REFUSED = new RegExp(
  `^(?:${[...PER_CONNECTION, ...ACTS_ON_ORIGIN.trim().split(/\s+/)].join("|").replaceAll("*", ".*")})$`,
  "i",
);

/** Looked for anywhere in the header, since of several types a browser takes the last. */
const LOADABLE = /(?:java|ecma|j|live)script|text\/css|\/wasm|x-mixed-replace/i;

export const PLAIN_TEXT = "text/plain; charset=utf-8";

export function isAllowedHeader(name: string): boolean {
  return !REFUSED.test(name);
}

/**
 * The headers that a sender may be given, in lower case. The dashboard's policy trusts scripts and styles from its own
 * origin, so such a type becomes plain text, which `nosniff` keeps from loading.
 */
export function guardHeaders(headers: Record<string, string>): Record<string, string> {
  const allowed = Object.entries(headers).filter(([name]) => isAllowedHeader(name));
  const named = Object.fromEntries(allowed.map(([name, value]) => [name.toLowerCase(), value]));
  const type = named["content-type"]?.trim();
  return { ...named, "content-type": type && !LOADABLE.test(type) ? type : PLAIN_TEXT };
}
