import * as z from "zod";
import { decodeText } from "../../core/body/decode-text.ts";
import { parseJson } from "../../core/json/parse.ts";
import { patternSchema } from "../../core/wire/path.ts";
import { jsonTypeSchema, type Shape } from "../../core/wire/shape.ts";
import { Failure } from "../failure.ts";
import { naming, readInput } from "../input.ts";

const VERSION = 1;
const MAX_FILE_MIB = 64;
const HOW_TO_SAVE = "Save one with `hookdiff shape ENDPOINT --json`.";

// People commit these files, so this is stated apart from the wire's schema: it asks only for what a check reads, and
// passes over the rest.
const savedShapeSchema = z.object({
  event_type: z.string().nullable(),
  truncated: z.boolean().default(false),
  fields: z
    .array(z.object({ path: patternSchema, types: z.array(jsonTypeSchema), count: z.int(), parent_count: z.int() }))
    .refine((fields) => fields.some(({ path }) => path === ""), "expected a field for the body, with the empty path"),
});

const savedSchema = z.object({
  version: z.literal(VERSION),
  only_event_type: z.string().optional(),
  shapes: z.array(savedShapeSchema),
});

export type SavedShape = z.infer<typeof savedShapeSchema>;
export type Saved = z.infer<typeof savedSchema>;

/** One field to a line, so that a change to a committed file reads well. */
export function savedText(shapes: Shape[], only_event_type: string | undefined): string {
  const opening = (head: object, list: string) => `${JSON.stringify(head).slice(0, -1)},"${list}":[`;
  const texts = shapes.map(({ fields, ...head }) => {
    return `\n  ${opening(head, "fields")}${fields.map((field) => `\n    ${JSON.stringify(field)}`).join(",")}\n  ]}`;
  });
  return `${opening({ version: VERSION, only_event_type }, "shapes")}${texts.join(",")}\n]}`;
}

export function readSaved(path: string): Promise<Saved> {
  return naming(path, async () => {
    const value = parse(await readInput(path, MAX_FILE_MIB));
    const { version } = Object(value);
    if (typeof version === "number" && version > VERSION && "shapes" in Object(value)) {
      throw new Failure(`It is in version ${version} of the format, and this hookdiff reads ${VERSION}. Upgrade it.`);
    }
    const { data, error } = savedSchema.safeParse(value);
    if (data) return data;
    const [{ path: place, message }] = error.issues as [z.core.$ZodIssue];
    const fault = "shapes" in Object(value) ? ` (${z.core.toDotPath(place)}: ${message})` : "";
    throw new Failure(`It is not a file of saved shapes${fault}. ${HOW_TO_SAVE}`);
  });
}

function parse(bytes: Uint8Array): unknown {
  const { text } = decodeText(bytes, undefined);
  if (text === null) throw new Failure("It cannot be decoded. Save it as UTF-8.");
  try {
    return parseJson(text);
  } catch (error) {
    throw new Failure(`It is not valid JSON. ${(error as Error).message}. ${HOW_TO_SAVE}`);
  }
}
