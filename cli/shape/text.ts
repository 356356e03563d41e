import type { Drift, JsonType, Shape } from "../../core/wire/shape.ts";
import { columns, counted } from "../columns.ts";
import type { Line } from "../terminal.ts";

export const typeLabel = (eventType: string | null): string => eventType || "(no event type)";
const pathLabel = (path: string) => path || "(whole body)";
const typesText = (types: JsonType[] = []) => types.join(" | ");

export function shapeLines({ event_type, count, truncated, fields }: Shape): Line[] {
  const rows = fields.map(({ path, types, count, parent_count }) => [
    `  ${pathLabel(path)}`,
    typesText(types),
    count < parent_count ? `in ${count} of ${parent_count}` : "",
  ]);
  const heading = `${typeLabel(event_type)}  ${counted(count, "request")}${truncated ? ", some fields left out" : ""}`;
  return [{ text: heading, colour: "cyan" }, ...columns(rows).map((text) => ({ text }))];
}

export function driftLine({ event_type, change, path, was, now }: Drift & { event_type: string | null }): Line {
  const line = (sign: string, what: string, colour: Line["colour"]): Line => ({
    text: `${typeLabel(event_type)}  ${sign} ${pathLabel(path)}: ${what}`,
    colour,
  });
  if (change === "retyped") return line("~", `${typesText(was)} → ${typesText(now)}`, "yellow");
  if (change === "dropped") return line("-", "missing, and was always there", "red");
  return line("+", path === "" ? "a new event type" : `new, ${typesText(now)}`, "green");
}
