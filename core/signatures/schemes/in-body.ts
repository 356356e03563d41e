import { readBody } from "../../body/read-body.ts";
import { stringifyJson } from "../../json/stringify.ts";
import { isObject, type JsonObject } from "../../json/value.ts";
import { textOf, utf8 } from "../bytes.ts";
import { MILLISECONDS, readTime, type Scheme, SECONDS, type SignedRequest, Unreadable } from "../scheme.ts";
import { headerScheme } from "./header.ts";

/** The body's top-level fields, whether it is JSON, a form or multipart. */
function fieldsOf({ body, headers }: SignedRequest): JsonObject {
  const read = readBody(body, headers["content-type"], { verbatim: true });
  if (read.kind === "multipart") {
    return Object.fromEntries(
      read.parts.filter(({ filename }) => filename === null).map(({ name, bytes }) => [name, textOf(bytes)]),
    );
  }
  if (read.kind === "form") return read.fields;
  return read.kind === "json" && isObject(read.value) ? read.value : {};
}

/** A JSON object with one field set. Its digits and the order of its keys are kept, and its spacing is not. */
function withField(request: SignedRequest, name: string, value: JsonObject | number): SignedRequest {
  const read = readBody(request.body, request.headers["content-type"], { verbatim: true });
  if (read.kind !== "json" || !isObject(read.value))
    throw new Unreadable("This provider's signature needs a JSON object, not compressed, as the body.");
  return { ...request, body: utf8(stringifyJson({ ...read.value, [name]: value })) };
}

const overBody = headerScheme({ headers: ["linear-signature"] }) as Required<Scheme>;

/** The time is a field of the body. */
export const linear: Scheme = {
  headers: overBody.headers,
  toleranceSeconds: 60,
  needsWholeBody: true,
  claims(request, context) {
    return overBody.claims(request, context).map((claim) => {
      const time = fieldsOf(request).webhookTimestamp;
      return { ...claim, timeMs: time === undefined ? undefined : readTime(stringifyJson(time), MILLISECONDS) };
    });
  },
  sign: (request, signer) => overBody.sign(withField(request, "webhookTimestamp", signer.nowMs), signer),
};

/** The signature is in the body, and covers a time and a token but none of the event. */
export const mailgun: Scheme = {
  headers: [],
  needsWholeBody: true,
  claims(request) {
    const fields = fieldsOf(request);
    const {
      timestamp,
      token,
      signature,
      "parent-signature": parent,
    } = isObject(fields.signature) ? fields.signature : fields;
    if (typeof signature !== "string" || typeof token !== "string") return [];
    const time = typeof timestamp === "string" ? timestamp : stringifyJson(timestamp ?? null);
    const signatures = typeof parent === "string" ? [signature, parent] : [signature];
    return [{ method: "hmac", encoding: "hex", signatures, message: [time + token], timeMs: readTime(time, SECONDS) }];
  },
  sign(request, { nowMs, signatureOf }) {
    const stamp = { timestamp: SECONDS.write(nowMs), token: crypto.randomUUID().replaceAll("-", "") };
    const write = (signature: string) => withField(request, "signature", { ...stamp, signature });
    return write(signatureOf(write("")));
  },
};
