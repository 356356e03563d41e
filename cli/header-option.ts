import { InvalidArgumentError } from "commander";
import { PER_CONNECTION } from "../core/wire/per-connection.ts";

export type Header = [name: string, value: string];

/** Collects repeated `--header 'Name: value'` flags, with the names in lower case. */
export function addHeader(text: string, earlier: Header[] = []): Header[] {
  const [, name, value] = /^([\w!#$%&'*+.^`|~-]+):([^\p{Cc}]*)$/u.exec(text) ?? [];
  if (name === undefined || value === undefined)
    throw new InvalidArgumentError("Write it like 'X-Name: value', on one line.");
  if (PER_CONNECTION.includes(name.toLowerCase())) throw new InvalidArgumentError(`${name} is set by the connection.`);
  return [...earlier, [name.toLowerCase(), value.trim()]];
}
