import { isNumber } from "../json/exact-number.ts";
import { isContainer, type JsonValue } from "../json/value.ts";

/** A request, as detection sees it. */
export interface Hook {
  /** With lower-case names. */
  headers: Record<string, string>;
  body: JsonValue | undefined;
}

/** A longer event type or id is passed over: cutting it could make two of them equal. */
const MAX_LABEL_LENGTH = 200;

/** The value at a path of plain keys and indexes, such as `entry[0].id`. */
export function field({ body }: Hook, path: string): JsonValue | undefined {
  return (path.match(/[^.[\]]+/g) as string[]).reduce(
    (value, key) => (isContainer(value) && Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined),
    body,
  );
}

export function has(hook: Hook, ...paths: string[]): boolean {
  return paths.every((path) => field(hook, path) !== undefined);
}

export function hasHeader({ headers }: Hook, ...names: string[]): boolean {
  return names.some((name) => name in headers);
}

/** A string that is fit to name something. */
export function label(value: unknown): string | undefined {
  const fits = typeof value === "string" && value.length <= MAX_LABEL_LENGTH && !/^\s*$|[\p{Cc}\p{Cs}]/u.test(value);
  return fits ? value : undefined;
}

export function idLabel(value: unknown): string | undefined {
  return label(isNumber(value) ? String(value) : value);
}

/** The first of these fields that holds a label. */
export function firstLabel(hook: Hook, ...paths: string[]): string | undefined {
  return paths.map((path) => label(field(hook, path))).find(Boolean);
}

/** `pull_request` and `opened` give `pull_request.opened`. The second part is optional. */
export function dotted(first: unknown, second: unknown): string | undefined {
  return label(first) && [first, label(second)].filter(Boolean).join(".");
}
