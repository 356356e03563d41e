/** An expression that cannot be read, or that fails on a request. The message is a sentence for its author. */
export class TransformError extends Error {
  override name = "TransformError";
}
