import type { Content } from "../core/body/document.ts";
import { fieldPairs } from "../core/body/fields.ts";
import { readBody } from "../core/body/read-body.ts";
import { indentXml } from "../core/body/xml.ts";
import { indentJson } from "../core/json/indent.ts";
import { isCredential, MASK } from "../core/view/envelope.ts";
import type { CapturedRequest } from "../core/wire/request.ts";
import { requestLine } from "./request-line.ts";
import type { Line } from "./terminal.ts";

/** A request for reading: its line, its query and headers with credentials masked, and its body. */
export function* requestText(request: CapturedRequest, content: Content): Iterable<Line> {
  const field = (name: string, value: string) => (isCredential(name) ? MASK : value);
  yield { text: requestLine(request), colour: "cyan" };
  for (const [name, value] of fieldPairs(request.query_params))
    yield { text: `?${name}=${field(name, value)}`, colour: "dim" };
  for (const [name, value] of Object.entries(request.headers))
    yield { text: `${name}: ${field(name, value)}`, colour: "dim" };
  if (request.body_error) yield { text: request.body_error, colour: "yellow" };
  for (const text of bodyLines(content)) yield { text };
}

function bodyLines({ bytes, contentType }: Content): string[] {
  const body = readBody(bytes, contentType);
  switch (body.kind) {
    case "json":
    case "xml":
      return (body.kind === "json" ? indentJson : indentXml)(body.text).map(
        ({ depth, text }) => "  ".repeat(depth) + text,
      );
    case "form":
      return fieldPairs(body.fields).map(([name, value]) => `${name} = ${value}`);
    case "multipart":
      return body.parts.map(
        ({ name, filename, bytes }) => `${name ?? ""} = ${filename ?? "field"} (${bytes.length} bytes)`,
      );
    case "text":
      return body.text.replaceAll("\t", "  ").split(/\r?\n/);
    case "binary":
      return [`(${bytes.length} bytes of binary data)`];
    case "empty":
      return [];
  }
}
