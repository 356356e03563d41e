import { diff, parseJson } from "../../../core/index.ts";

export const line = ({ type, path, from }) => `${type} ${path}${from ? ` from ${from}` : ""}`.trim();
const read = (side) => (typeof side === "string" ? parseJson(side) : side);

/** A diff as `type path` lines. A string is JSON text. */
export const sketch = (a, b, options) => diff(read(a), read(b), options).map(line);
