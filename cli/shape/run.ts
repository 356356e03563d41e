import { toJsonSchema } from "../../core/shapes/json-schema.ts";
import { toTypeScript } from "../../core/shapes/typescript.ts";
import type { Drift, Shape } from "../../core/wire/shape.ts";
import { counted } from "../columns.ts";
import { openEndpoint } from "../endpoint.ts";
import { Failure } from "../failure.ts";
import { printJsonArray } from "../json-output.ts";
import type { ConnectionOptions } from "../options.ts";
import { print, warn } from "../terminal.ts";
import { driftBetween } from "./drift.ts";
import { readSaved, type Saved, type SavedShape, savedText } from "./saved.ts";
import { driftLine, shapeLines, typeLabel } from "./text.ts";

export interface ShapeOptions extends ConnectionOptions {
  format: "text" | "json" | "json-schema" | "typescript";
  eventType?: string;
  check?: string;
}

const NONE_YET = "The endpoint has no shapes yet. Send it a JSON, form or XML body first.";

const typeOf = ({ event_type }: SavedShape) => event_type ?? "";
const namesOf = (shapes: SavedShape[]) => shapes.map((shape) => JSON.stringify(typeOf(shape))).join(", ");

/** Resolves to whether there is drift. */
export async function run(name: string, options: ShapeOptions): Promise<boolean> {
  if (options.check && !["text", "json"].includes(options.format)) {
    throw new Failure(`--check prints text or JSON. Leave out --format ${options.format}.`);
  }
  const saved = options.check === undefined ? undefined : await readSaved(options.check);
  const eventType = options.eventType ?? saved?.only_event_type;
  const isWanted = (shape: SavedShape) => eventType === undefined || typeOf(shape) === eventType;
  // By name, so that saving twice gives the same order.
  const all = (await openEndpoint(name, options).shapes()).sort((a, b) => (typeOf(a) < typeOf(b) ? -1 : 1));
  const shapes = all.filter(isWanted);
  if (all.length === 0 && (saved || !["text", "json"].includes(options.format))) throw new Failure(NONE_YET);
  if (all.length > 0 && shapes.length === 0) {
    throw new Failure(`The endpoint has no shape for ${JSON.stringify(eventType)}. It has ${namesOf(all)}.`);
  }
  if (saved) return check(saved.shapes.filter(isWanted), shapes, options);

  if (all.length === 0) warn(NONE_YET);
  if (options.format === "text") {
    await print(shapes.flatMap((shape, at) => [...(at > 0 ? [{ text: "" }] : []), ...shapeLines(shape)]));
  } else {
    const text = options.format === "json" ? savedText(shapes, eventType) : exportOne(shapes, options);
    await print(text.split("\n").map((line) => ({ text: line })));
  }
  return false;
}

function exportOne(shapes: Shape[], { format }: ShapeOptions): string {
  if (shapes.length > 1) {
    throw new Failure(`--format ${format} describes one event type. Give --event-type one of ${namesOf(shapes)}.`);
  }
  const shape = shapes[0] as Shape;
  return format === "typescript" ? toTypeScript(shape).trimEnd() : JSON.stringify(toJsonSchema(shape), null, 2);
}

async function check(saved: Saved["shapes"], shapes: Shape[], { format }: ShapeOptions): Promise<boolean> {
  const unseen = new Map(saved.map((shape) => [typeOf(shape), shape]));
  const drift = shapes.flatMap((shape) => {
    const { event_type, fields } = shape;
    const was = unseen.get(typeOf(shape));
    unseen.delete(typeOf(shape));
    if (was?.truncated || shape.truncated)
      warn(`${typeLabel(event_type)} has more fields than are learned or checked.`);
    const changes: Drift[] = was ? driftBetween(was, shape) : [{ change: "added", path: "", now: fields[0]?.types }];
    return changes.map((change) => ({ event_type, ...change }));
  });

  if (format === "json") await printJsonArray([drift]);
  else {
    const summary = `${drift.length > 0 ? counted(drift.length, "change") : "No drift"} in ${counted(shapes.length, "shape")}`;
    await print([...drift.map(driftLine), { text: summary, colour: "dim" }]);
  }
  if (unseen.size > 0) warn(`Not checked, since the endpoint has seen none: ${namesOf([...unseen.values()])}.`);
  return drift.length > 0;
}
