import type { Shape } from "../wire/shape.ts";
import { type Outline, outlineOf } from "./outline.ts";

/** A module that exports one type, named after the event type: `order.paid` gives `OrderPaidPayload`. */
export function toTypeScript(shape: Shape): string {
  const words = shape.event_type?.match(/[a-z\d]+/gi) ?? [];
  const name = `${words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("")}Payload`;
  return `export type ${name.replace(/^\d/, "_$&")} = ${typeText(outlineOf(shape), "", shape.truncated)};\n`;
}

/** A sender's key must not put a control character in a terminal or a line break in a string. */
function keyText(key: string): string {
  if (/^[a-z_$][\w$]*$/i.test(key)) return key;
  const escaped = (character: string) => `\\u{${(character.codePointAt(0) as number).toString(16)}}`;
  return JSON.stringify(key).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, escaped);
}

function typeText({ types, keys, others, items }: Outline, indent: string, isOpen: boolean): string {
  const inner = `${indent}  `;

  function objectText(): string {
    if (keys.size === 0) return `Record<string, ${others ? typeText(others, indent, isOpen) : "unknown"}>`;
    const lines = [...keys].map(
      ([key, child]) => `${inner}${keyText(key)}${child.isRequired ? "" : "?"}: ${typeText(child, inner, isOpen)};\n`,
    );
    // An index signature must also cover the named fields.
    if (others || isOpen) lines.push(`${inner}[key: string]: unknown;\n`);
    return `{\n${lines.join("")}${indent}}`;
  }

  function arrayText(): string {
    if (!items) return "unknown[]";
    const item = typeText(items, indent, isOpen);
    return items.types.length > 1 ? `(${item})[]` : `${item}[]`;
  }

  return types.map((type) => (type === "object" ? objectText() : type === "array" ? arrayText() : type)).join(" | ");
}
