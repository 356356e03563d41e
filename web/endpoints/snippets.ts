import { shellWord } from "../../core/snippets/shell-word.ts";

const EXAMPLE = '{"event": "order.created", "total": 1200}';

/** How to send a first request, by language. */
export const SNIPPETS = {
  curl: (url: string) => `curl ${shellWord(url)} \\
  -H 'content-type: application/json' \\
  -d '${EXAMPLE}'`,
  JavaScript: (url: string) => `await fetch(${JSON.stringify(url)}, {
  method: "POST",
  headers: { "content-type": "application/json" },
  body: JSON.stringify(${EXAMPLE}),
});`,
  Python: (url: string) => `import json, urllib.request

urllib.request.urlopen(urllib.request.Request(
    ${JSON.stringify(url)},
    data=json.dumps(${EXAMPLE}).encode(),
    headers={"content-type": "application/json"},
))`,
};

export type SnippetLanguage = keyof typeof SNIPPETS;
