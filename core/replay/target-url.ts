/** A URL, or what `localhost:3000/hook`, `:3000` and `3000` stand for. It is not checked. */
export function targetUrl(text: string): string {
  return /^[a-z]+:\/\//i.test(text) ? text : `http://${text.replace(/^:?(?=\d+(?:[/?]|$))/, "localhost:")}`;
}
