import { fromBase64 } from "../body/base64.ts";
import type { CapturedRequest } from "../wire/request.ts";
import { shellWord } from "./shell-word.ts";

interface CurlPlaces {
  /** Ends in a slash. */
  hookUrl: string;
  /** Where the bytes of a body too large to spell out are downloaded from. */
  bodyUrl: string;
  needsKey: boolean;
}

const SET_BY_CONNECTION = new Set([
  "host",
  "connection",
  "keep-alive",
  "content-length",
  "transfer-encoding",
  "expect",
]);
const ADDED_BY_CURL = ["accept", "content-type", "user-agent"];

/** Without these, curl would expand brackets and resolve dot segments. */
const URL_FLAGS: [needed: RegExp, flag: string][] = [
  [/[[\]{}]/, "--globoff"],
  [/\/\.\.?(?:[/?]|$)/, "--path-as-is"],
];

/** A POSIX shell command that sends the request again, byte for byte. */
export function curlCommand(request: CapturedRequest, places: CurlPlaces): string {
  const url = places.hookUrl + request.path.slice(1) + (request.query && `?${request.query}`);
  const flags = URL_FLAGS.filter(([needed]) => needed.test(url)).map(([, flag]) => flag);
  const lines = [["curl", methodFlags(request), ...flags, shellWord(url)].join(" ")];

  for (const [name, value] of Object.entries(request.headers)) {
    // To curl, "name:" removes a header and "name;" sends it empty.
    if (!SET_BY_CONNECTION.has(name)) lines.push(`-H ${shellWord(value === "" ? `${name};` : `${name}: ${value}`)}`);
  }
  for (const name of ADDED_BY_CURL) if (!(name in request.headers)) lines.push(`-H ${name}:`);
  if (request.body_size === 0) return lines.join(" \\\n  ");

  const text = request.body_base64 === null ? null : plainText(request.body_base64);
  lines.push(text === null ? "--data-binary @-" : `--data-raw ${shellWord(text)}`);
  return (text === null ? `${byteSource(request, places)} | ` : "") + lines.join(" \\\n  ");
}

function methodFlags({ method, body_size }: CapturedRequest): string {
  if (method !== "HEAD") return `-X ${shellWord(method)}`;
  // --head refuses a body, and without it curl waits for one in the answer.
  return body_size === 0 ? "--head" : "-X HEAD --ignore-content-length -H connection:close";
}

/** Null for bytes that would not survive a clipboard and a shell argument. */
function plainText(base64: string): string | null {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(fromBase64(base64));
  return /[^\P{Cc}\n]|[\ufeff\ufffd]/u.test(text) ? null : text;
}

function byteSource(request: CapturedRequest, { bodyUrl, needsKey }: CurlPlaces): string {
  if (request.body_base64 !== null) return `printf %s ${shellWord(request.body_base64)} | base64 -d`;
  return `curl -fsS ${needsKey ? '-H "Authorization: Bearer $HOOKDIFF_KEY" ' : ""}${shellWord(bodyUrl)}`;
}
