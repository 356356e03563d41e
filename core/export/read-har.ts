import * as z from "zod";
import { toBase64 } from "../body/base64.ts";
import { utf8 } from "../signatures/bytes.ts";
import { type ImportHead, timeSchema } from "../wire/import.ts";
import { checkRecord, decodeBody, type Found } from "./found.ts";
import { harEntries } from "./har-entries.ts";

const HTTP_URL = /^https?:\/\/[^/?#]*([^?#]*)(?:\?([^#]*))?/i;

const postDataSchema = z.object({
  mimeType: z.string().nullish(),
  text: z.string().nullish(),
  params: z.array(z.object({ name: z.string(), value: z.string().default("") })).nullish(),
  encoding: z.string().nullish(),
  _encoding: z.string().nullish(),
});

/** Some programs write a space for the T, or an offset without its colon. */
const toStrictTime = (time: string) => time.replace(" ", "T").replace(/([+-]\d\d)(\d\d)$/, "$1:$2");

const entrySchema = z.object({
  startedDateTime: z.string().transform(toStrictTime).pipe(timeSchema),
  request: z.object({
    method: z.string(),
    url: z.string().regex(/^[a-z][a-z\d+.-]*:/i, "expected a URL with its scheme"),
    headers: z.array(z.object({ name: z.string(), value: z.string() })),
    postData: postDataSchema.nullish(),
    bodySize: z.number().nullish(),
  }),
  response: z.object({ status: z.int() }).nullish(),
  _hookdiff: z.looseObject({}).optional(),
});

type HarRequest = z.infer<typeof entrySchema>["request"];

function bodyOf({ postData }: HarRequest, place: string): Uint8Array<ArrayBuffer> {
  const { text, params, mimeType, encoding, _encoding = encoding } = postData ?? {};
  if (text) return _encoding === "base64" ? decodeBody(text, place) : utf8(text);
  // The parts of a multipart body cannot be put together again: their boundary and files are not saved.
  if (!params || !/x-www-form-urlencoded/i.test(String(mimeType))) return utf8("");
  return utf8(String(new URLSearchParams(params.map(({ name, value }): [string, string] => [name, value]))));
}

/** As capture would store them. Of HTTP/2's pseudo-headers, one stands for Host and the others repeat the URL. */
function headersOf({ headers, postData }: HarRequest): Record<string, string> {
  const joined = new Map<string, string>();
  for (const { name: written, value } of headers) {
    const name = written.toLowerCase();
    const earlier = joined.has(name) ? `${joined.get(name)}${name === "cookie" ? "; " : ", "}` : "";
    joined.set(name, earlier + value.replace(/\r?\n/g, ", "));
  }
  const implied = Object.entries({ host: joined.get(":authority"), "content-type": postData?.mimeType });
  for (const [name, value] of implied) if (value && !joined.has(name)) joined.set(name, value);
  return Object.fromEntries([...joined].filter(([name]) => !name.startsWith(":")));
}

async function digest(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  return toBase64(new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)));
}

/** Yields null for an entry that is no HTTP request, such as a `data:` image or a WebSocket. */
export async function* readHar(texts: AsyncIterable<string>): AsyncGenerator<Found | null> {
  const timesSeen = new Map<string, number>();

  /** Other programs give an entry no id. Its content stands in, numbered so that equal entries stay apart. */
  async function idOf(head: object, body: Uint8Array<ArrayBuffer>): Promise<string> {
    const hash = await digest(utf8(JSON.stringify([head, await digest(body)])));
    timesSeen.set(hash, (timesSeen.get(hash) ?? 0) + 1);
    return `har:${hash}${timesSeen.get(hash)}`;
  }

  for await (const [entry, place] of harEntries(texts)) {
    const { startedDateTime, request, response, _hookdiff } = checkRecord(entrySchema, entry, place);
    const [isHttp, path = "", query = ""] = HTTP_URL.exec(request.url.replaceAll(" ", "%20")) ?? [];
    if (!isHttp) {
      yield null;
      continue;
    }
    const body = bodyOf(request, place);
    const sent = {
      received_at: new Date(startedDateTime).toISOString(),
      method: request.method,
      path: path === "/" ? "" : path,
      query,
      headers: headersOf(request),
    };
    const own = _hookdiff ?? { id: await idOf(sent, body) };
    const head = { ...sent, response_status: Math.max(response?.status ?? 0, 0), ...own } as ImportHead;
    const sizes = [request.bodySize, sent.headers["content-length"]];
    yield { place, head, body, isIncomplete: sizes.some((size) => Number(size) > body.length) };
  }
}
