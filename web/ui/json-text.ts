import { parseJson } from "../../core/json/parse.ts";

/** `what` names the field, to start a sentence. */
export function readJsonText<T>(text: string, what: string): T {
  try {
    return parseJson(text) as T;
  } catch (error) {
    throw new Error(`${what} is not JSON. ${(error as Error).message}`);
  }
}
