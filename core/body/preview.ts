import type { Body } from "./read-body.ts";

const PREVIEW_LENGTH = 160;
/** Matches what is kept of such a line, in whole characters. */
const TOO_LONG = new RegExp(`^.{${PREVIEW_LENGTH - 3}}(?=....)`, "su");

/** The start of a body on one line, with no control characters. */
export function previewBody(body: Body): string {
  if (body.kind === "multipart")
    return oneLine(body.parts.map((part) => part.filename ?? part.name ?? "part").join(", "));
  if (!("text" in body)) return "";
  const start = body.text.slice(0, PREVIEW_LENGTH * 8);
  // A line break in valid JSON is never inside a string, so the indentation after it can go.
  return oneLine(body.kind === "json" ? start.replace(/[\r\n]\s*/g, "") : start);
}

function oneLine(text: string): string {
  const line = text
    .slice(0, PREVIEW_LENGTH * 8)
    .replace(/[\s\p{Cc}\p{Cs}]+/gu, " ")
    .trim();
  const kept = TOO_LONG.exec(line)?.[0];
  // One character past Latin-1 would double the width of every message and batch that holds the preview.
  return kept === undefined ? line : `${kept}...`;
}
