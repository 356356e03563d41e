export interface HeaderValue {
  /** What precedes the parameters, in lower case: `application/json`, `form-data`. */
  value: string;
  parameters: Map<string, string>;
}

/** Browsers do not escape a backslash, so one before the closing quote is taken as written if nothing else fits. */
const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"(?=\s*(?:[;,]|$))|"([^"]*)"|([^;,]*))/gs;
const MAX_HEADER_LENGTH = 4096;

/** Reads a header such as Content-Type or Content-Disposition. Of a repeated header or parameter, the first counts. */
export function parseHeaderValue(header = ""): HeaderValue {
  const parameters = new Map<string, string>();
  for (const [, name, escaped, quoted, bare] of header.slice(0, MAX_HEADER_LENGTH).matchAll(PARAMETER)) {
    const key = (name as string).toLowerCase();
    const value = escaped?.replace(/\\(["\\])/g, "$1") ?? quoted ?? (bare as string).trim();
    if (!parameters.has(key)) parameters.set(key, value);
  }
  return { value: (header.split(/[;,]/, 1)[0] as string).trim().toLowerCase(), parameters };
}
