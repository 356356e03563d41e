import {
  BODY,
  type Claim,
  type Clock,
  type Part,
  readTime,
  requiredHeader,
  type Scheme,
  SECONDS,
  type SignedRequest,
  Unreadable,
  withHeaders,
} from "../scheme.ts";

interface HeaderScheme
  extends Partial<Pick<Claim, "method" | "hash" | "encoding">>,
    Pick<Scheme, "toleranceSeconds" | "key"> {
  headers: string[];
  prefix?: string;
  timestamp?: { header: string; clock?: Clock };
  message?(timestamp: string, request: SignedRequest): Part[];
}

/** The usual kind: one signature in a header, by default a hex HMAC-SHA256 of the body, and perhaps a time in another. */
export function headerScheme(options: HeaderScheme): Scheme {
  const { headers, prefix = "", timestamp, message = () => [BODY], toleranceSeconds, key } = options;
  const { method = "hmac", hash = "sha256", encoding = "hex" } = options;
  const clock = timestamp?.clock ?? SECONDS;
  const nameIn = (request: SignedRequest) => headers.find((name) => Object.hasOwn(request.headers, name));

  const scheme: Scheme = {
    headers,
    toleranceSeconds,
    key,
    claims(request) {
      const name = nameIn(request);
      if (name === undefined) return [];
      const value = requiredHeader(request, name);
      if (!value.startsWith(prefix)) throw new Unreadable(`The ${name} header does not start with "${prefix}".`);
      const time = timestamp ? requiredHeader(request, timestamp.header) : "";
      const timeMs = timestamp && readTime(time, clock);
      return [
        { method, hash, encoding, timeMs, signatures: [value.slice(prefix.length)], message: message(time, request) },
      ];
    },
  };
  if (method !== "hmac") return scheme;
  return {
    ...scheme,
    sign(request, { nowMs, signatureOf }) {
      const name = nameIn(request) ?? (headers[0] as string);
      const stamped = withHeaders(request, {
        [name]: prefix,
        ...(timestamp && { [timestamp.header]: clock.write(nowMs) }),
      });
      return withHeaders(stamped, { [name]: prefix + signatureOf(stamped) });
    },
  };
}

interface ListScheme {
  header: string;
  separator: string;
  timeKey: string;
  signatureKey: string;
  /** What stands between the time and the body in the message. */
  joint: string;
  toleranceSeconds: number;
}

/** One header of `key=value` items: a time, and a signature for each live secret. Other keys are passed over. */
export function listScheme({ header, separator, timeKey, signatureKey, joint, toleranceSeconds }: ListScheme): Scheme {
  return {
    headers: [header],
    toleranceSeconds,
    claims(request) {
      const items = request.headers[header]?.split(separator).map((item) => item.trim());
      if (!items) return [];
      const valuesOf = (key: string) =>
        items.filter((item) => item.startsWith(`${key}=`)).map((item) => item.slice(key.length + 1));
      const [time, signatures] = [valuesOf(timeKey)[0], valuesOf(signatureKey)];
      if (time === undefined || signatures.length === 0) {
        throw new Unreadable(`The ${header} header does not read ${timeKey}=…${separator}${signatureKey}=….`);
      }
      return [
        { method: "hmac", encoding: "hex", signatures, message: [time + joint, BODY], timeMs: readTime(time, SECONDS) },
      ];
    },
    sign(request, { nowMs, signatureOf }) {
      const start = `${timeKey}=${SECONDS.write(nowMs)}${separator}${signatureKey}=`;
      return withHeaders(request, { [header]: start + signatureOf(withHeaders(request, { [header]: start })) });
    },
  };
}
