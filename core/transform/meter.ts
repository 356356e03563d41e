import { TransformError } from "./transform-error.ts";

const MAX_STEPS = 500_000;
/** Evaluations under way at once: those that enclose one another, and the fields and items of a constructor. */
export const MAX_OPEN_EVALUATIONS = 10_000;
const MAX_VALUE_DEPTH = 600;
export const MAX_LIST_LENGTH = 100_000;
/** In UTF-16 units for a string, and in bytes for the result. */
export const MAX_TEXT_LENGTH = 2 * 1024 * 1024;

/** The share of a step that smaller work counts for. These bound memory as well as time. */
export const COST = {
  /** An item of a list, or a key of an object, that is visited or kept. */
  item: 1 / 10,
  /** A character that is processed or written. */
  character: 1 / 40,
  /** An item that is copied again, as JSONata does to a whole list to add to it. */
  append: 1 / 200,
  /** A character that is only compared. */
  comparison: 1 / 2000,
};

export const grouped = (count: number): string => count.toLocaleString("en-US");

/** Counts work. A clock would not do: on Cloudflare it stands still while code runs. */
export class Meter {
  #left = MAX_STEPS;

  spend(steps: number): void {
    this.#left -= steps;
    if (this.#left < 0) throw new TransformError(`The transform takes more than ${grouped(MAX_STEPS)} steps.`);
  }

  /** JSONata evaluates a constructor's parts side by side, and the others go on after one has failed. */
  stop(): void {
    this.#left = -1;
  }
}

export function limitText(length: number): void {
  if (length > MAX_TEXT_LENGTH) {
    throw new TransformError(`The transform makes a text of more than ${grouped(MAX_TEXT_LENGTH)} characters.`);
  }
}

export function limitList(length: number): void {
  if (length > MAX_LIST_LENGTH) {
    throw new TransformError(`The transform uses a list of more than ${grouped(MAX_LIST_LENGTH)} items.`);
  }
}

export function limitDepth(depth: number): void {
  if (depth > MAX_VALUE_DEPTH) {
    throw new TransformError(`A value is nested more than ${MAX_VALUE_DEPTH} levels deep, or holds itself.`);
  }
}
