import type { ZodType } from "zod";
import { readBody } from "../../core/body/read-body.ts";
import type { RouteContext } from "../env.ts";
import { readPieces } from "./pieces.ts";
import { Refusal } from "./refusal.ts";

const MAX_INPUT_BYTES = 64 * 1024;

export function check<T>(schema: ZodType<T>, input: unknown, code: string, noun: string): T {
  const { data, error } = schema.safeParse(input, { reportInput: true });
  if (!error) return data;
  const problems = error.issues.map((issue) => {
    if (issue.code === "unrecognized_keys") return `This server has no ${noun} named ${issue.keys.join(" or ")}.`;
    const subject = issue.path.length > 0 ? `The ${noun} ${issue.path.join(".")}` : "The body";
    if (issue.code === "invalid_type" && issue.input === undefined) return `${subject} is missing.`;
    return `${subject} is not valid: ${issue.message.replace(/^(Invalid|Too) \w+: /, "")}.`;
  });
  throw new Refusal(400, code, problems.join(" "));
}

/** The route's `:id`. Ids are issued in lower case, and taken in either. */
export function idOf(c: RouteContext): string {
  return (c.req.param("id") as string).toLowerCase();
}

export function readQuery<T>(c: RouteContext, schema: ZodType<T>): T {
  return check(schema, c.req.query(), "invalid_query", "query parameter");
}

/** The body is JSON whatever type it declares, since `curl -d` declares a form. No body means no fields. */
async function readJsonBody(c: RouteContext, maxBytes: number): Promise<unknown> {
  return parseInput(await readBytes(c, maxBytes));
}

export async function readBytes(c: RouteContext, maxBytes: number): Promise<Uint8Array> {
  const [bytes] = await Array.fromAsync(readPieces(c.req.raw, maxBytes, maxBytes + 1));
  return bytes as Uint8Array;
}

export function parseInput(bytes: Uint8Array, { verbatim = false } = {}): unknown {
  const body = readBody(bytes, "application/json", { verbatim });
  if (body.kind !== "json" && body.kind !== "empty") {
    throw new Refusal(400, "invalid_json", body.error ?? "The body is not JSON.");
  }
  return body.kind === "json" ? body.value : {};
}

export async function readSettings<T>(c: RouteContext, schema: ZodType<T>): Promise<T> {
  return check(schema, await readJsonBody(c, MAX_INPUT_BYTES), "invalid_settings", "setting");
}

export async function readInput<T>(
  c: RouteContext,
  schema: ZodType<T>,
  code: string,
  maxBytes = MAX_INPUT_BYTES,
): Promise<T> {
  return check(schema, await readJsonBody(c, maxBytes), code, "field");
}

/** For the small bodies of accounts, teams and tokens. */
export function readFields<T>(c: RouteContext, schema: ZodType<T>): Promise<T> {
  return readInput(c, schema, "invalid_input");
}
