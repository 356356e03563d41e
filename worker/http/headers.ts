/** For JSON that is already text, so that its numbers keep their digits. */
export const JSON_TYPE = { "content-type": "application/json" };

/** The items of a comma-separated header, in lower case. */
export function listed(text: string): string[] {
  return text.toLowerCase().match(/[^\s,]+/g) ?? [];
}
