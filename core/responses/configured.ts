import { compileFilter, type Envelope } from "../filter/filter.ts";
import { stringifyJson } from "../json/stringify.ts";
import type { JsonValue } from "../json/value.ts";
import type { ResponseSettings } from "../wire/response.ts";
import { PLAIN_TEXT } from "./guard.ts";
import { fillTemplate } from "./template.ts";

export interface Answer {
  status: number;
  headers: Record<string, string>;
  body: string;
  delay_ms?: number;
}

const JSON_TYPE = "application/json";
const LOOKS_LIKE_JSON = /^\s*(?:\{\s*["}]|\[)/;

export function plainAnswer(status: number): Answer {
  return { status, headers: { "content-type": JSON_TYPE }, body: JSON.stringify({ success: status < 300 }) };
}

export function failedAnswer({ fail_status = 500 }: ResponseSettings): Answer {
  return plainAnswer(fail_status);
}

/** The first rule that matches replaces the fields that it names. `document` is what paths lead into. */
export function configuredAnswer(
  settings: ResponseSettings,
  envelope: Envelope,
  document: JsonValue | undefined,
): Answer {
  const rule = settings.rules?.find(({ filter }) => compileFilter(stringifyJson(filter)).passes(envelope, document));
  const { status = 200, headers: given = {}, body = plainAnswer(status).body, delay_ms } = { ...settings, ...rule };
  const headers = {
    "content-type": LOOKS_LIKE_JSON.test(body) ? JSON_TYPE : PLAIN_TEXT,
    ...Object.fromEntries(Object.entries(given).map(([name, value]) => [name.toLowerCase(), value])),
  };
  return { status, headers, body: fillTemplate(body, headers["content-type"], envelope, document), delay_ms };
}
