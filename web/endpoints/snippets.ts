import { shellWord } from "../../core/snippets/shell-word.ts";

const EXAMPLE = '{"event": "order.created", "total": 1200}';

type Headers = Record<string, string>;

const pairs = (headers: Headers) =>
  Object.entries(headers)
    .map(([name, value]) => `"${name}": "${value}"`)
    .join(", ");

/** How to send a first request, by language. The headers are the dashboard's own, and need no escaping. */
export const SNIPPETS = {
  curl: (url: string, headers: Headers) =>
    [
      `curl ${shellWord(url)}`,
      ...Object.entries(headers).map(([name, value]) => `-H '${name}: ${value}'`),
      `-d '${EXAMPLE}'`,
    ].join(" \\\n  "),
  JavaScript: (url: string, headers: Headers) => `await fetch(${JSON.stringify(url)}, {
  method: "POST",
  headers: { ${pairs(headers)} },
  body: JSON.stringify(${EXAMPLE}),
});`,
  Python: (url: string, headers: Headers) => `import json, urllib.request

urllib.request.urlopen(urllib.request.Request(
    ${JSON.stringify(url)},
    data=json.dumps(${EXAMPLE}).encode(),
    headers={${pairs(headers)}},
))`,
};

export type SnippetLanguage = keyof typeof SNIPPETS;
