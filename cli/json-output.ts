import { stringifyJson } from "../core/json/stringify.ts";
import { print } from "./terminal.ts";

export async function printJson(value: object): Promise<void> {
  await print([{ text: stringifyJson(value) }]);
}

/** One array, written as its pages come. One item to a line, so that line tools work on it too. */
export async function printJsonArray(pages: Iterable<object[]> | AsyncIterable<object[]>): Promise<void> {
  // A line's ending depends on whether another follows.
  let held: string | undefined;
  for await (const page of pages) {
    const lines = page.map((item) => {
      const text = held === undefined ? "[" : `${held},`;
      held = `  ${stringifyJson(item)}`;
      return { text };
    });
    if (!(await print(lines))) return;
  }
  await print(held === undefined ? [{ text: "[]" }] : [{ text: held }, { text: "]" }]);
}
