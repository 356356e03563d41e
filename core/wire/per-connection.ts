/** Set by the connection itself, and never passed from one to the next. */
export const PER_CONNECTION = [
  ...["connection", "keep-alive", "proxy-authorization", "proxy-connection", "te", "trailer", "transfer-encoding"],
  ...["upgrade", "expect", "content-length"],
];
