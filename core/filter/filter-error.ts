/** The message is a sentence for whoever wrote the filter. */
export class FilterError extends Error {
  override readonly name = "FilterError";
}
