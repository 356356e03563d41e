/** A file cannot be imported past some place. The message names the place and the cause. */
export class ImportError extends Error {
  override readonly name = "ImportError";
}
