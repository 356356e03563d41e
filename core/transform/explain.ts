import { ExactNumber } from "../json/exact-number.ts";
import { grouped, MAX_LIST_LENGTH, MAX_OPEN_EVALUATIONS } from "./meter.ts";
import { tooLong } from "./number-functions.ts";
import { TransformError } from "./transform-error.ts";

const MAX_REASON_LENGTH = 300;

/** JSONata throws plain objects. It lets the runtime's errors through, with a position added. */
interface Thrown {
  message: string;
  code?: string;
  position?: number;
  token?: unknown;
  value?: unknown;
}

const REASONS: Record<string, string> = {
  D1011: `The transform has more than ${grouped(MAX_OPEN_EVALUATIONS)} evaluations under way: it recurses too deeply, or builds too wide an object`,
  D2015: `The transform uses a list of more than ${grouped(MAX_LIST_LENGTH)} items`,
};

function reasonOf(thrown: Thrown): string {
  const { message, code, token, value } = thrown;
  if (thrown instanceof TransformError) return message;
  if (thrown instanceof RangeError) return "The transform is nested too deeply, or makes a value that is too large";
  if (thrown instanceof TypeError) return "A function or an operator was given a value that it cannot work on";
  const exact = code?.startsWith("T04") && [value].flat().find((part) => part instanceof ExactNumber);
  if (exact) return tooLong(`$${token}`, exact).message;
  return REASONS[String(code)] ?? message;
}

/** One sentence of bounded length, whatever was thrown. */
export function explain(error: unknown): TransformError {
  const thrown = error as Thrown;
  const reason = reasonOf(thrown).replace(/\.$/, "");
  const clipped = reason.length > MAX_REASON_LENGTH ? `${reason.slice(0, MAX_REASON_LENGTH)}…` : reason;
  const place = thrown.position === undefined ? "" : ` (near character ${thrown.position})`;
  return new TransformError(`${clipped.replace(/\p{Cs}/gu, "\ufffd")}${place}.`);
}
