/** A key, or an index. */
export type Step = string | number;

const PLAIN_KEY = /^[\p{L}\p{N}_$-]+$/u;

export function appendStep(path: string, step: Step): string {
  if (typeof step === "number") return `${path}[${step}]`;
  if (!PLAIN_KEY.test(step)) return `${path}[${JSON.stringify(step)}]`;
  return path === "" ? step : `${path}.${step}`;
}
