import { InvalidArgumentError } from "commander";

export type Header = [name: string, value: string];

/** Set by the connection itself, and never passed from one to the next. */
export const PER_CONNECTION = [
  ...["connection", "keep-alive", "proxy-authorization", "proxy-connection", "te", "trailer", "transfer-encoding"],
  ...["upgrade", "expect", "content-length"],
];

/** Collects repeated `--header 'Name: value'` flags, with the names in lower case. */
export function addHeader(text: string, earlier: Header[] = []): Header[] {
  const [, name, value] = /^([\w!#$%&'*+.^`|~-]+):([^\p{Cc}]*)$/u.exec(text) ?? [];
  if (name === undefined || value === undefined)
    throw new InvalidArgumentError("Write it like 'X-Name: value', on one line.");
  if (PER_CONNECTION.includes(name.toLowerCase())) throw new InvalidArgumentError(`${name} is set by the connection.`);
  return [...earlier, [name.toLowerCase(), value.trim()]];
}
